<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.ledgerstamp</groupId>
    <artifactId>ledgerstamp-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>ledgerstamp-cli</artifactId>
  <description>The ledgerstamp command and its distribution archive</description>

  <dependencies>
    <dependency>
      <groupId>io.ledgerstamp</groupId>
      <artifactId>ledgerstamp-streams-app</artifactId>
    </dependency>
    <dependency>
      <groupId>io.ledgerstamp</groupId>
      <artifactId>ledgerstamp-sandbox</artifactId>
    </dependency>
    <dependency>
      <groupId>info.picocli</groupId>
      <artifactId>picocli</artifactId>
    </dependency>
    <dependency>
      <groupId>ch.qos.logback</groupId>
      <artifactId>logback-classic</artifactId>
    </dependency>
    <dependency>
      <groupId>io.ledgerstamp</groupId>
      <artifactId>ledgerstamp-test-support</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>com.guardtime</groupId>
      <artifactId>ksi-api</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>com.guardtime</groupId>
      <artifactId>ksi-service-client-tcp</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>com.guardtime</groupId>
      <artifactId>ksi-service-client-simple-http</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>

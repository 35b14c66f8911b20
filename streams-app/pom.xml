<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.ledgerstamp</groupId>
    <artifactId>ledgerstamp-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>ledgerstamp-streams-app</artifactId>
  <description>The Kafka Streams topology, its queries, ingest, audit and export</description>

  <dependencies>
    <dependency>
      <groupId>io.ledgerstamp</groupId>
      <artifactId>ledgerstamp-ledger</artifactId>
    </dependency>
    <dependency>
      <groupId>io.ledgerstamp</groupId>
      <artifactId>ledgerstamp-ksi</artifactId>
    </dependency>
    <dependency>
      <groupId>io.ledgerstamp</groupId>
      <artifactId>ledgerstamp-schemas</artifactId>
    </dependency>
    <dependency>
      <groupId>org.apache.kafka</groupId>
      <artifactId>kafka-streams</artifactId>
    </dependency>
    <dependency>
      <groupId>io.javalin</groupId>
      <artifactId>javalin</artifactId>
    </dependency>
    <dependency>
      <groupId>io.micrometer</groupId>
      <artifactId>micrometer-registry-prometheus</artifactId>
    </dependency>
    <dependency>
      <groupId>io.ledgerstamp</groupId>
      <artifactId>ledgerstamp-sandbox</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.apache.kafka</groupId>
      <artifactId>kafka-streams-test-utils</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>io.ledgerstamp</groupId>
      <artifactId>ledgerstamp-test-support</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>ch.qos.logback</groupId>
      <artifactId>logback-classic</artifactId>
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

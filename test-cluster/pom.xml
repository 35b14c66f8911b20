<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.ledgerstamp</groupId>
    <artifactId>ledgerstamp-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>ledgerstamp-test-cluster</artifactId>
  <description>The Kafka broker and the schema registry that integration tests share. Not shipped</description>

  <properties>
    <left.out>**/ContainerBroker.java</left.out>
  </properties>

  <dependencies>
    <dependency>
      <groupId>io.ledgerstamp</groupId>
      <artifactId>ledgerstamp-sandbox</artifactId>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-compiler-plugin</artifactId>
        <configuration>
          <excludes>
            <exclude>${left.out}</exclude>
          </excludes>
        </configuration>
      </plugin>
    </plugins>
  </build>

  <profiles>
    <!-- Only this profile downloads Testcontainers. -->
    <profile>
      <id>testcontainers</id>
      <properties>
        <left.out>nothing</left.out>
      </properties>
      <dependencies>
        <dependency>
          <groupId>org.testcontainers</groupId>
          <artifactId>testcontainers-kafka</artifactId>
          <version>${testcontainers.version}</version>
          <scope>provided</scope>
        </dependency>
      </dependencies>
    </profile>
  </profiles>
</project>

<?xml version="1.0" encoding="UTF-8"?>
<!-- A project of its own, not a module: it sees only the installed libraries. -->
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <groupId>example</groupId>
  <artifactId>verify-stamps</artifactId>
  <version>1</version>

  <properties>
    <ledgerstamp.version>0.1.0</ledgerstamp.version>
    <maven.compiler.release>17</maven.compiler.release>
    <project.build.sourceEncoding>UTF-8</project.build.sourceEncoding>
  </properties>

  <dependencies>
    <dependency>
      <groupId>io.ledgerstamp</groupId>
      <artifactId>ledgerstamp-schemas</artifactId>
      <version>${ledgerstamp.version}</version>
    </dependency>
    <dependency>
      <groupId>io.ledgerstamp</groupId>
      <artifactId>ledgerstamp-ksi</artifactId>
      <version>${ledgerstamp.version}</version>
    </dependency>
  </dependencies>

  <build>
    <finalName>verify-stamps</finalName>
    <plugins>
      <plugin>
        <artifactId>maven-resources-plugin</artifactId>
        <version>3.5.0</version>
      </plugin>
      <plugin>
        <artifactId>maven-compiler-plugin</artifactId>
        <version>3.16.0</version>
      </plugin>
      <plugin>
        <artifactId>maven-surefire-plugin</artifactId>
        <version>3.5.6</version>
      </plugin>
      <plugin>
        <artifactId>maven-jar-plugin</artifactId>
        <version>3.5.1</version>
        <configuration>
          <archive>
            <manifest>
              <mainClass>example.VerifyStamps</mainClass>
              <addClasspath>true</addClasspath>
              <classpathPrefix>dependency/</classpathPrefix>
            </manifest>
          </archive>
        </configuration>
      </plugin>
      <plugin>
        <artifactId>maven-dependency-plugin</artifactId>
        <version>3.11.0</version>
        <executions>
          <execution>
            <phase>package</phase>
            <goals>
              <goal>copy-dependencies</goal>
            </goals>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>

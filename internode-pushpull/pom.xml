<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.tocl</groupId>
    <artifactId>tocl-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>internode-pushpull</artifactId>
  <description>The push-pull protocol as a state machine</description>

  <dependencies>
    <dependency>
      <groupId>io.tocl</groupId>
      <artifactId>fragmenter</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>io.tocl</groupId>
      <artifactId>multi-rail</artifactId>
      <version>${project.version}</version>
    </dependency>
  </dependencies>
</project>

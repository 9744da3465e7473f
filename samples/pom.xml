<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.tocl</groupId>
    <artifactId>tocl-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>samples</artifactId>
  <description>Programs that users copy, on the public API alone</description>

  <dependencies>
    <dependency>
      <groupId>io.tocl</groupId>
      <artifactId>tocl-patterns</artifactId>
      <version>${project.version}</version>
    </dependency>
  </dependencies>
</project>

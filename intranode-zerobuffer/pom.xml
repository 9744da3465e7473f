<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.tocl</groupId>
    <artifactId>tocl-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>intranode-zerobuffer</artifactId>
  <description>Shared rings, the buffer pool and cross-space copies</description>

  <dependencies>
    <dependency>
      <groupId>io.tocl</groupId>
      <artifactId>tocl-os</artifactId>
      <version>${project.version}</version>
    </dependency>
  </dependencies>
</project>

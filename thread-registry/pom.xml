<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.tocl</groupId>
    <artifactId>tocl-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>thread-registry</artifactId>
  <description>The directory of hosts, processes and threads</description>

  <properties>
    <test.compiler>${quick.compiler}</test.compiler>
  </properties>

  <dependencies>
    <dependency>
      <groupId>io.tocl</groupId>
      <artifactId>tocl-os</artifactId>
      <version>${project.version}</version>
    </dependency>
  </dependencies>
</project>

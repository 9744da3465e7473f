<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.tocl</groupId>
    <artifactId>tocl-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>tocl-runtime</artifactId>
  <description>Mailboxes, matching, waiting, and the choice of path to a peer</description>

  <properties>
    <test.forks>2</test.forks>
  </properties>

  <dependencies>
    <dependency>
      <groupId>io.tocl</groupId>
      <artifactId>thread-registry</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>io.tocl</groupId>
      <artifactId>intranode-zerobuffer</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>io.tocl</groupId>
      <artifactId>internode-pushpull</artifactId>
      <version>${project.version}</version>
    </dependency>
  </dependencies>
</project>

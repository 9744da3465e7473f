<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.tocl</groupId>
    <artifactId>tocl-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>tocl-patterns</artifactId>
  <description>RPC, groups and windows</description>

  <dependencies>
    <dependency>
      <groupId>io.tocl</groupId>
      <artifactId>tocl-runtime</artifactId>
      <version>${project.version}</version>
    </dependency>
  </dependencies>
  <build>
    <plugins>
      <plugin>
        <artifactId>maven-compiler-plugin</artifactId>
        <executions>
          <execution>
            <id>default-testCompile</id>
            <configuration>
              <!-- The runtime's test helpers. As a test jar they would be missing from builds that skip the tests. -->
              <compileSourceRoots>
                <root>${project.basedir}/src/test/java</root>
                <root>${project.basedir}/../tocl-runtime/src/test/java</root>
              </compileSourceRoots>
              <testIncludes>
                <include>io/tocl/rpc/**</include>
                <include>io/tocl/group/**</include>
                <include>io/tocl/window/**</include>
                <include>io/tocl/testing/**</include>
              </testIncludes>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>

<?xml version="1.0" encoding="UTF-8"?>
<assembly xmlns="http://maven.apache.org/ASSEMBLY/2.2.0">
  <id>archive</id>
  <formats>
    <format>tar.gz</format>
  </formats>

  <files>
    <file>
      <source>../tocl</source>
      <outputDirectory>bin</outputDirectory>
      <fileMode>0755</fileMode>
    </file>
    <file>
      <source>src/assembly/completion.bash</source>
      <outputDirectory>share/bash-completion/completions</outputDirectory>
      <destName>tocl</destName>
    </file>
  </files>

  <fileSets>
    <fileSet>
      <directory>${project.basedir}/..</directory>
      <outputDirectory>.</outputDirectory>
      <includes>
        <include>README.md</include>
        <include>docs/**</include>
        <include>samples/src/main/**</include>
        <include>scripts/archive.sh</include>
        <include>scripts/find-jdk.sh</include>
        <include>scripts/launch.sh</include>
      </includes>
    </fileSet>
  </fileSets>

  <dependencySets>
    <dependencySet>
      <outputDirectory>lib/library</outputDirectory>
      <useProjectArtifact>false</useProjectArtifact>
      <useTransitiveFiltering>true</useTransitiveFiltering>
      <excludes>
        <exclude>io.tocl:tocl-cli</exclude>
        <exclude>io.tocl:samples</exclude>
      </excludes>
    </dependencySet>
    <dependencySet>
      <outputDirectory>lib/commands</outputDirectory>
      <useProjectArtifact>false</useProjectArtifact>
      <useTransitiveFiltering>true</useTransitiveFiltering>
      <includes>
        <include>io.tocl:tocl-cli</include>
        <include>io.tocl:samples</include>
      </includes>
    </dependencySet>
  </dependencySets>
</assembly>

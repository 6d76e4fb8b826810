<?xml version="1.0" encoding="UTF-8"?>
<assembly xmlns="http://maven.apache.org/ASSEMBLY/2.2.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
          xsi:schemaLocation="http://maven.apache.org/ASSEMBLY/2.2.0 https://maven.apache.org/xsd/assembly-2.2.0.xsd">
  <id>archive</id>
  <formats>
    <format>tar.gz</format>
  </formats>
  <!-- No pom.xml at the top: its absence tells bin/kspectra that there is nothing to build. -->
  <files>
    <file>
      <source>bin/kspectra</source>
      <outputDirectory>bin</outputDirectory>
      <fileMode>0755</fileMode>
    </file>
  </files>
  <fileSets>
    <fileSet>
      <directory>${project.build.directory}</directory>
      <outputDirectory/>
      <includes>
        <include>kspectra.jar</include>
        <include>lib/*.jar</include>
        <include>lib-broker/*.jar</include>
      </includes>
    </fileSet>
    <fileSet>
      <directory>${project.basedir}</directory>
      <outputDirectory/>
      <includes>
        <include>README.md</include>
        <include>CHANGELOG.md</include>
        <include>deploy/helm/**</include>
        <include>deploy/kubernetes/**</include>
        <include>docs/**</include>
        <include>examples/**</include>
        <include>schemas/**</include>
      </includes>
      <excludes>
        <exclude>**/target/**</exclude>
        <exclude>**/node_modules/**</exclude>
        <exclude>**/__pycache__/**</exclude>
      </excludes>
    </fileSet>
  </fileSets>
</assembly>

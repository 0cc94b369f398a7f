<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.tandemopt</groupId>
    <artifactId>tandem-parent</artifactId>
    <version>1.0.0</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>
  <artifactId>tandem</artifactId>
  <name>Tandem</name>
  <description>The one dependency to add: the solver, its native factorisers and this platform's binaries.</description>

  <dependencies>
    <dependency>
      <groupId>org.tandemopt</groupId>
      <artifactId>tandem-core</artifactId>
    </dependency>
    <dependency>
      <groupId>org.tandemopt</groupId>
      <artifactId>tandem-native</artifactId>
    </dependency>
  </dependencies>

  <profiles>
    <profile>
      <id>linux-x86_64</id>
      <activation>
        <os>
          <name>Linux</name>
          <arch>amd64</arch>
        </os>
      </activation>
      <dependencies>
        <dependency>
          <groupId>org.bytedeco</groupId>
          <artifactId>mkl</artifactId>
          <version>${mkl.version}</version>
          <classifier>linux-x86_64-redist</classifier>
          <scope>runtime</scope>
        </dependency>
        <!-- Tandem calls none of its classes, but on the module path the jar above requires it. -->
        <dependency>
          <groupId>org.bytedeco</groupId>
          <artifactId>mkl</artifactId>
          <version>${mkl.version}</version>
          <scope>runtime</scope>
        </dependency>
        <dependency>
          <groupId>org.bytedeco</groupId>
          <artifactId>openblas</artifactId>
          <version>${openblas.version}</version>
          <classifier>linux-x86_64</classifier>
          <scope>runtime</scope>
        </dependency>
        <dependency>
          <groupId>org.bytedeco</groupId>
          <artifactId>javacpp</artifactId>
          <version>${javacpp.version}</version>
          <classifier>linux-x86_64</classifier>
          <scope>runtime</scope>
        </dependency>
      </dependencies>
    </profile>
  </profiles>
</project>

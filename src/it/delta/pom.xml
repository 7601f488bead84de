<?xml version="1.0" encoding="UTF-8"?>
<!-- Delta Lake's connector for Spark 3.5. -->
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <groupId>org.ensgd.it</groupId>
  <artifactId>delta</artifactId>
  <version>1</version>
  <packaging>pom</packaging>

  <dependencies>
    <dependency>
      <groupId>io.delta</groupId>
      <artifactId>delta-spark_2.12</artifactId>
      <version>3.3.2</version>
    </dependency>
  </dependencies>
</project>

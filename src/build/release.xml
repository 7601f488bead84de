<?xml version="1.0" encoding="UTF-8"?>
<!-- The release archive: runs wherever there is a JDK. -->
<assembly xmlns="http://maven.apache.org/ASSEMBLY/2.2.0">
  <id>release</id>
  <formats><format>zip</format></formats>
  <files>
    <file>
      <source>src/build/release-README.md</source>
      <destName>README.md</destName>
    </file>
  </files>
  <fileSets>
    <fileSet>
      <includes>
        <include>LICENSE</include>
        <include>NOTICE</include>
        <include>conf/**</include>
        <include>docs/**</include>
        <include>examples/**</include>
        <include>notebooks/**</include>
      </includes>
      <excludes>
        <!-- 'ensgd report' makes these again from the records. -->
        <exclude>docs/results/**/*.parquet</exclude>
        <exclude>**/__pycache__/**</exclude>
        <exclude>**/.ipynb_checkpoints/**</exclude>
      </excludes>
    </fileSet>
    <fileSet>
      <!-- The other jobs need the test sources. -->
      <directory>jobs</directory>
      <includes>
        <include>common.sh</include>
        <include>ensgd</include>
        <include>reproduce</include>
        <include>submit</include>
      </includes>
      <fileMode>0755</fileMode>
    </fileSet>
    <fileSet>
      <directory>${project.build.directory}</directory>
      <outputDirectory>lib</outputDirectory>
      <includes>
        <include>${project.build.finalName}-all.jar</include>
        <include>*.whl</include>
        <include>spark/RELEASE</include>
        <include>spark/jars/*.jar</include>
      </includes>
    </fileSet>
  </fileSets>
</assembly>

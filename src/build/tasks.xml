<?xml version="1.0" encoding="UTF-8"?>
<!-- Build steps that no Maven plugin does. pom.xml calls them and supplies the properties. -->
<project name="ensgd" xmlns:if="ant:if">
  <target name="stamp-version" description="Records the version and commit for results' provenance">
    <available file="${basedir}/.git" property="in.git"/>
    <exec executable="git" if:set="in.git" outputproperty="git.output"
        errorproperty="git.error" resultproperty="git.status" failifexecutionfails="false">
      <!-- Naming the folder keeps git from describing some repository further up. -->
      <arg value="--git-dir=${basedir}/.git"/>
      <arg line="describe --always --dirty --abbrev=40 --exclude=*"/>
    </exec>
    <condition property="commit" value="${git.output}" else="unknown">
      <equals arg1="${git.status}" arg2="0"/>
    </condition>
    <echo file="${project.build.outputDirectory}/org/ensgd/build.properties"
        message="version=${project.version}${line.separator}commit=${commit}${line.separator}"/>
    <touch file="${project.build.directory}/build.started"/>
  </target>

  <target name="clear-package" description="Makes room for the new jars">
    <!-- Writing over a jar in place would crash a sweep that is running from it. -->
    <delete file="${project.build.directory}/build.done"/>
    <delete>
      <fileset dir="${project.build.directory}"
          includes="ensgd-*-all.jar ensgd-*-slim.jar ensgd-*.whl classes-*.jsa* spark/jars/*"/>
    </delete>
  </target>

  <target name="finish-package" description="Tells the launchers that the jars are whole">
    <!-- This file makes the folder a SPARK_HOME, from which Spark can start executor JVMs. -->
    <touch file="${project.build.directory}/spark/RELEASE"/>
    <exec executable="${java.home}/bin/java" timeout="300000" outputproperty="archive.output">
      <arg value="@${basedir}/conf/jvm.options"/>
      <arg value="-classpath"/>
      <arg value="${project.build.directory}/ensgd-${project.version}-all.jar${path.separator}${project.build.directory}/spark/jars/*"/>
      <arg value="org.ensgd.cli.ClassArchive"/>
      <arg value="${project.build.directory}/classes-${java.specification.version}.jsa"/>
      <arg value="checkout"/>
    </exec>
    <!-- It keeps the time of the start, so a source edited during the build counts as newer. -->
    <move file="${project.build.directory}/build.started"
        tofile="${project.build.directory}/build.done" preservelastmodified="true"/>
  </target>

  <target name="wheel" description="Makes the slim jar of the whole one, and the wheel with it">
    <exec executable="${java.home}/bin/java" failonerror="true">
      <arg line="-XX:TieredStopAtLevel=1 -classpath"/>
      <arg path="${org.apache.commons:commons-compress:jar}:${org.apache.commons:commons-lang3:jar}:${commons-io:commons-io:jar}"/>
      <arg line="src/build/Wheel.java ${project.version} ${ensgd.platform}"/>
      <arg value="${project.build.directory}"/>
    </exec>
  </target>

  <!--
    A compilation of its own, for two reasons. Maven's would skip sources that a quick build has
    compiled unchecked. And -Werror cannot be used: javac 17 always warns about the incubator module.
  -->
  <target name="check-types" description="Fails on any finding of -Xlint, Error Prone or NullAway">
    <property name="checked" location="${project.build.directory}/check-types"/>
    <property name="javac" value="jdk.compiler/com.sun.tools.javac"/>
    <delete dir="${checked}"/>
    <mkdir dir="${checked}"/>
    <apply executable="${java.home}/bin/javac" parallel="true" relative="true"
        dir="${project.build.sourceDirectory}" outputproperty="findings" resultproperty="status">
      <fileset dir="${project.build.sourceDirectory}" includes="**/*.java"/>
      <arg line="-J-XX:TieredStopAtLevel=1 -J-XX:+UseSerialGC -J-Duser.language=en"/>
      <arg value="-J--add-opens=${javac}.api=ALL-UNNAMED"/>
      <arg value="-J--add-opens=${javac}.code=ALL-UNNAMED"/>
      <arg value="-J--add-opens=${javac}.comp=ALL-UNNAMED"/>
      <arg value="-J--add-opens=${javac}.file=ALL-UNNAMED"/>
      <arg value="-J--add-opens=${javac}.main=ALL-UNNAMED"/>
      <arg value="-J--add-opens=${javac}.model=ALL-UNNAMED"/>
      <arg value="-J--add-opens=${javac}.parser=ALL-UNNAMED"/>
      <arg value="-J--add-opens=${javac}.processing=ALL-UNNAMED"/>
      <arg value="-J--add-opens=${javac}.tree=ALL-UNNAMED"/>
      <arg value="-J--add-opens=${javac}.util=ALL-UNNAMED"/>
      <arg line="-encoding UTF-8 -source 17 -proc:none --add-modules=jdk.incubator.vector"/>
      <arg line="-XDcompilePolicy=simple --should-stop=ifError=FLOW -Xmaxwarns 1000"/>
      <!-- Left out: remarks on libraries' class files and on the choice of -source. -->
      <arg value="-Xlint:all,-classfile,-path,-options"/>
      <arg value="-Xplugin:ErrorProne -XepOpt:NullAway:OnlyNullMarked=true"/>
      <arg value="-processorpath"/>
      <arg pathref="maven.plugin.classpath"/>
      <arg value="-classpath"/>
      <arg pathref="maven.compile.classpath"/>
      <arg value="-d"/>
      <arg file="${checked}"/>
    </apply>
    <fail message="The type checks found:${line.separator}${findings}">
      <condition>
        <or>
          <not><equals arg1="${status}" arg2="0"/></not>
          <contains string="${findings}" substring=": warning: "/>
        </or>
      </condition>
    </fail>
  </target>
</project>

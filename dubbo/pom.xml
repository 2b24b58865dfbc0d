<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.ringway</groupId>
    <artifactId>ringway-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>ringway-dubbo</artifactId>
  <name>Ringway for Dubbo</name>
  <description>A Dubbo load balancer that sends each key to its own provider.</description>

  <properties>
    <dubbo.version>3.3.7</dubbo.version>
  </properties>

  <dependencies>
    <dependency>
      <groupId>dev.ringway</groupId>
      <artifactId>ringway-core</artifactId>
    </dependency>
    <!-- Provided, so that the application's own version of the framework is the one in use. -->
    <dependency>
      <groupId>org.apache.dubbo</groupId>
      <artifactId>dubbo</artifactId>
      <version>${dubbo.version}</version>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>org.slf4j</groupId>
      <artifactId>slf4j-nop</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>dev.ringway</groupId>
      <artifactId>ringway-testing</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-jar-plugin</artifactId>
        <configuration>
          <archive>
            <manifestEntries>
              <Automatic-Module-Name>dev.ringway.dubbo</Automatic-Module-Name>
            </manifestEntries>
          </archive>
        </configuration>
      </plugin>
      <plugin>
        <artifactId>maven-surefire-plugin</artifactId>
        <configuration>
          <!-- Keeps Dubbo on loopback and out of the home folder: see the test's hosts file. -->
          <argLine>--enable-native-access=ALL-UNNAMED ${test.jvm} "-Djdk.net.hosts.file=${project.basedir}/src/test/resources/hosts" "-Duser.home=${project.build.directory}"</argLine>
          <systemPropertyVariables>
            <dubbo.network.interface.ignored>.*</dubbo.network.interface.ignored>
            <dubbo.application.qos-enable>false</dubbo.application.qos-enable>
            <dubbo.application.logger>slf4j</dubbo.application.logger>
            <dubbo.service.shutdown.wait>0</dubbo.service.shutdown.wait>
          </systemPropertyVariables>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>

<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.ringway</groupId>
    <artifactId>ringway-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>ringway-debian</artifactId>
  <name>Ringway Debian package</name>
  <description>The ringway command and a systemd unit for its proxy, as a Debian package.</description>

  <properties>
    <!-- The same place with and without -Dchecks, since the docs name it. -->
    <ringway.deb>${project.basedir}/target/ringway_${project.version}_all.deb</ringway.deb>
    <maven.install.skip>true</maven.install.skip>
    <maven.deploy.skip>true</maven.deploy.skip>
    <maven.javadoc.skip>true</maven.javadoc.skip>
    <maven.source.skip>true</maven.source.skip>
  </properties>

  <dependencies>
    <!-- So that its jar is built first. -->
    <dependency>
      <groupId>dev.ringway</groupId>
      <artifactId>ringway-cli</artifactId>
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
          <skipIfEmpty>true</skipIfEmpty>
        </configuration>
      </plugin>
      <plugin>
        <groupId>org.vafer</groupId>
        <artifactId>jdeb</artifactId>
        <version>1.15</version>
        <executions>
          <execution>
            <phase>package</phase>
            <goals>
              <goal>jdeb</goal>
            </goals>
            <configuration>
              <deb>${ringway.deb}</deb>
              <attach>false</attach>
              <dataSet>
                <data>
                  <type>file</type>
                  <src>${project.basedir}/../ringway</src>
                  <dst>/usr/share/ringway/ringway</dst>
                  <mapper>
                    <type>perm</type>
                    <filemode>755</filemode>
                  </mapper>
                </data>
                <data>
                  <type>file</type>
                  <src>${project.basedir}/../cli/target/ringway.jar</src>
                  <dst>/usr/share/ringway/ringway.jar</dst>
                </data>
                <data>
                  <type>link</type>
                  <linkName>/usr/bin/ringway</linkName>
                  <linkTarget>../share/ringway/ringway</linkTarget>
                </data>
                <data>
                  <type>file</type>
                  <src>${project.basedir}/../LICENSE</src>
                  <dst>/usr/share/doc/ringway/copyright</dst>
                </data>
                <data>
                  <type>file</type>
                  <src>${project.basedir}/src/deb/ringway.service</src>
                  <dst>/lib/systemd/system/ringway.service</dst>
                </data>
                <data>
                  <type>file</type>
                  <src>${project.basedir}/src/deb/ringway.sysusers</src>
                  <dst>/usr/lib/sysusers.d/ringway.conf</dst>
                </data>
                <!-- It may hold passwords, and systemd reads it as root. -->
                <data>
                  <type>file</type>
                  <src>${project.basedir}/src/deb/ringway.default</src>
                  <dst>/etc/default/ringway</dst>
                  <conffile>true</conffile>
                  <mapper>
                    <type>perm</type>
                    <filemode>600</filemode>
                  </mapper>
                </data>
              </dataSet>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <artifactId>maven-failsafe-plugin</artifactId>
        <configuration>
          <argLine>${test.jvm}</argLine>
          <systemPropertyVariables>
            <ringway.deb>${ringway.deb}</ringway.deb>
          </systemPropertyVariables>
        </configuration>
        <executions>
          <execution>
            <goals>
              <goal>integration-test</goal>
              <goal>verify</goal>
            </goals>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>

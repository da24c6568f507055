<?xml version="1.0" encoding="UTF-8"?>
<bpm-platform xmlns="http://www.camunda.org/schema/1.0/BpmPlatform">
  <job-executor>
    <job-acquisition name="default"/>
  </job-executor>
  <process-engine name="default">
    <job-acquisition>default</job-acquisition>
    <configuration>org.camunda.bpm.engine.impl.cfg.StandaloneProcessEngineConfiguration</configuration>
    <properties>
      <property name="jdbcUrl">jdbc:h2:mem:shared;DB_CLOSE_DELAY=-1;DB_CLOSE_ON_EXIT=FALSE</property>
      <property name="databaseSchemaUpdate">true</property>
      <property name="jobExecutorActivate">false</property>
    </properties>
    <plugins>
      <plugin>
        <class>org.qosbind.camunda.QosBindPlugin</class>
        <properties>
          <property name="measure">false</property>
        </properties>
      </plugin>
    </plugins>
  </process-engine>
</bpm-platform>

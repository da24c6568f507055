<?xml version="1.0" encoding="UTF-8"?>
<Server port="-1">
  <Listener className="org.camunda.bpm.container.impl.tomcat.TomcatBpmPlatformBootstrap"/>
  <Service name="Catalina">
    <Connector address="127.0.0.1" port="0"/>
    <Engine name="Catalina" defaultHost="localhost">
      <Host name="localhost" appBase="webapps" autoDeploy="false"/>
    </Engine>
  </Service>
</Server>

# Camunda Run does not read this file. Copy the entry below into default.yml or production.yml.
# If that file already lists process-engine-plugins, add to its list.
camunda.bpm.run.process-engine-plugins:
  - plugin-class: org.qosbind.camunda.QosBindPlugin
    plugin-parameters:
      timeZone: UTC
      # catalog: /etc/camunda/catalog.csv

package org.qosbind.cockpit.internal;

import jakarta.ws.rs.core.Response.Status;
import org.camunda.bpm.engine.ProcessEngine;
import org.camunda.bpm.engine.impl.identity.Authentication;
import org.camunda.bpm.engine.repository.ProcessDefinition;
import org.jspecify.annotations.Nullable;
import org.qosbind.camunda.ProcessPolicy;
import org.qosbind.camunda.QosBind;

/**
 * A bound definition that the request's user may read. The API checks permissions again at each
 * call; asking first gives each cause its own answer.
 */
record Access(Definitions definitions, QosBind api, ProcessDefinition definition) {
  static Access to(@Nullable ProcessEngine engine, String id) {
    // Camunda's login filter passes any GET with "static" in the place of the engine's name, and an
    // engine lets callers without a login do everything.
    Authentication user =
        engine == null ? null : engine.getIdentityService().getCurrentAuthentication();
    if (engine == null || user == null || user.getUserId() == null) {
      throw new Refusal(Status.UNAUTHORIZED, "NoLogin", "Log in first.");
    }
    Definitions definitions = new Definitions(engine, user);
    ProcessDefinition definition = definitions.readable(id).orElse(null);
    if (definition == null) {
      throw new Refusal(
          Status.NOT_FOUND,
          "UnknownDefinition",
          "No process definition that you may read has the id '" + id + "'.");
    }
    Access access = new Access(definitions, api(engine), definition);
    // Refuses a definition without bound tasks.
    access.policy();
    return access;
  }

  String id() {
    return definition.getId();
  }

  boolean canChange() {
    return definitions.mayChange(id());
  }

  ProcessPolicy policy() {
    return api.policy(id())
        .orElseThrow(
            () ->
                new Refusal(
                    Status.NOT_FOUND, "NotBound", "No task of this process has candidates."));
  }

  private static QosBind api(ProcessEngine engine) {
    try {
      return QosBind.of(engine);
    } catch (IllegalStateException | NoClassDefFoundError e) {
      // The error means that not even the engine plugin's jar is there.
      throw new Refusal(
          Status.NOT_IMPLEMENTED,
          "PluginMissing",
          "The engine '%s' runs without qosbind. Add org.qosbind.camunda.QosBindPlugin to its plugins."
              .formatted(engine.getName()));
    }
  }
}

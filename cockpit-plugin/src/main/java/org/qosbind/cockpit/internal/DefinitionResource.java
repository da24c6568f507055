package org.qosbind.cockpit.internal;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.core.HttpHeaders;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.core.Response.Status;
import java.util.function.Function;
import org.camunda.bpm.cockpit.plugin.resource.AbstractCockpitPluginResource;
import org.camunda.bpm.engine.AuthorizationException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The JSON routes of one process definition, for one request. */
public class DefinitionResource extends AbstractCockpitPluginResource {
  private static final Logger LOG = LoggerFactory.getLogger(DefinitionResource.class);

  private final String id;

  DefinitionResource(String engineName, String id) {
    super(engineName);
    this.id = id;
  }

  @GET
  public Response overview() {
    return answer(Views::overview);
  }

  @POST
  @Path(Action.PATH)
  @Consumes(MediaType.APPLICATION_JSON)
  public Response apply(@PathParam("action") String name, String text) {
    Action action = Action.named(name);
    return answer(
        access -> {
          action.apply(access.api(), id, admit(access, action, text));
          return Views.overview(access);
        });
  }

  @POST
  @Path("preview/" + Action.PATH)
  @Consumes(MediaType.APPLICATION_JSON)
  public Response preview(@PathParam("action") String name, String text) {
    Action action = Action.named(name);
    return answer(
        access -> Views.preview(action.preview(access.api(), id, admit(access, action, text))));
  }

  private static Body admit(Access access, Action action, String text) {
    if (!access.canChange()) {
      throw Refusal.forbidden();
    }
    Body body = Body.parse(text, action == Action.VALUES);
    if (!new CallTree(access.definitions(), access.policy()).mayChange(body.taskId())) {
      throw Refusal.forbiddenInCalledProcess(body.taskId());
    }
    return body;
  }

  private Response answer(Function<Access, JsonNode> route) {
    try {
      return json(Status.OK, route.apply(Access.to(getProcessEngine(), id)));
    } catch (RuntimeException e) {
      Refusal refusal = explain(e);
      return json(
          refusal.status,
          JsonNodeFactory.instance
              .objectNode()
              .put("type", refusal.type)
              .put("message", refusal.getMessage()));
    }
  }

  private static Refusal explain(RuntimeException e) {
    if (e instanceof Refusal refusal) {
      return refusal;
    }
    if (e instanceof AuthorizationException) {
      return Refusal.forbidden();
    }
    if (e instanceof IllegalArgumentException) {
      return Refusal.badInput(String.valueOf(e.getMessage()));
    }
    if (e instanceof IllegalStateException) {
      return new Refusal(Status.CONFLICT, "NotPossible", String.valueOf(e.getMessage()));
    }
    LOG.error("A request to qosbind's Cockpit plugin failed.", e);
    return new Refusal(
        Status.INTERNAL_SERVER_ERROR, "Failure", "The request failed. The server's log says why.");
  }

  private static Response json(Status status, JsonNode body) {
    return Response.status(status)
        .type(MediaType.APPLICATION_JSON_TYPE.withCharset("UTF-8"))
        .header(HttpHeaders.CACHE_CONTROL, "no-store")
        .entity(body.toString())
        .build();
  }
}

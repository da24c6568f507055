package org.qosbind.cockpit.internal;

import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.core.Response;
import java.util.List;
import java.util.regex.Pattern;
import org.camunda.bpm.cockpit.plugin.resource.AbstractCockpitPluginRootResource;

/** Serves the page's files and leads to the JSON routes. Each request has its own instance. */
@Path("plugin/" + QosBindCockpitPlugin.ID)
public class RootResource extends AbstractCockpitPluginRootResource {
  private static final Pattern ASSET = Pattern.compile("app/[\\w-]+\\.(js|css)");

  public RootResource() {
    super(QosBindCockpitPlugin.ID);
  }

  /** Cockpit by itself serves only plugin.js and plugin.css, but the page has several modules. */
  @Override
  public Response getAsset(String file) {
    allowedAssets = ASSET.matcher(file).matches() ? List.of(file) : List.of();
    return super.getAsset(file);
  }

  @Path("{engine}/definitions/{id}")
  public DefinitionResource definition(
      @PathParam("engine") String engine, @PathParam("id") String id) {
    return subResource(new DefinitionResource(engine, id), engine);
  }
}

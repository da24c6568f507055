package org.qosbind.camunda.testkit;

import java.util.Map;
import org.camunda.connect.impl.AbstractConnector;
import org.camunda.connect.impl.AbstractConnectorRequest;
import org.camunda.connect.impl.AbstractConnectorResponse;
import org.camunda.connect.spi.Connector;
import org.camunda.connect.spi.ConnectorProvider;
import org.camunda.connect.spi.ConnectorRequest;
import org.camunda.connect.spi.ConnectorResponse;

/** The connector "echo", whose outputs are its inputs. It calls the provider in "call". */
public final class EchoConnector
    extends AbstractConnector<ConnectorRequest<ConnectorResponse>, ConnectorResponse>
    implements ConnectorProvider {

  public EchoConnector() {
    super("echo");
  }

  @Override
  public ConnectorRequest<ConnectorResponse> createRequest() {
    return new AbstractConnectorRequest<>(this) {};
  }

  @Override
  public ConnectorResponse execute(ConnectorRequest<ConnectorResponse> request) {
    if (request.getRequestParameter("call") != null) {
      Providers.current.call(request.getRequestParameter("call"));
    }
    return new AbstractConnectorResponse() {
      @Override
      protected void collectResponseParameters(Map<String, Object> outputs) {
        outputs.putAll(request.getRequestParameters());
      }
    };
  }

  @Override
  public String getConnectorId() {
    return getId();
  }

  @Override
  public Connector<?> createConnectorInstance() {
    return this;
  }
}

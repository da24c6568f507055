package org.qosbind.camunda;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchException;

import feign.Request;
import feign.codec.ErrorDecoder;
import jakarta.ws.rs.WebApplicationException;
import jakarta.ws.rs.core.Response;
import java.io.IOException;
import java.net.ConnectException;
import java.net.URI;
import java.time.Clock;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeoutException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.qosbind.internal.estimate.Outcome;
import org.qosbind.internal.estimate.Verdict;
import org.qosbind.internal.model.annotation.Symptoms;
import org.qosbind.internal.runtime.outcome.Evidence;
import org.qosbind.internal.runtime.outcome.OutcomeReport;
import org.qosbind.internal.runtime.outcome.OutcomeRules;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpMethod;
import org.springframework.http.HttpStatus;
import org.springframework.http.HttpStatusCode;
import org.springframework.web.client.HttpClientErrorException;
import org.springframework.web.client.HttpServerErrorException;
import org.springframework.web.reactive.function.client.ClientResponse;
import org.springframework.web.reactive.function.client.WebClient;
import org.springframework.web.reactive.function.client.WebClientRequestException;
import reactor.core.publisher.Mono;

/** The verdicts for real clients' exceptions, and the order of the rules. */
class OutcomeRulesTest {
  private static final Clock CLOCK =
      Clock.fixed(Instant.parse("2026-01-01T00:00:00Z"), ZoneOffset.UTC);

  private static List<Exception> clientExceptions(int status, String retryAfter) {
    HttpHeaders headers = new HttpHeaders();
    if (retryAfter != null) {
      headers.add("retry-after", retryAfter);
    }
    Request request =
        Request.create(Request.HttpMethod.GET, "/", Map.of(), Request.Body.empty(), null);
    feign.Response response =
        feign.Response.builder()
            .request(request)
            .status(status)
            .headers(new HashMap<>(headers))
            .build();
    return List.of(
        status < 500
            ? HttpClientErrorException.create(HttpStatus.valueOf(status), "", headers, null, null)
            : HttpServerErrorException.create(HttpStatus.valueOf(status), "", headers, null, null),
        new ErrorDecoder.Default().decode("send", response),
        new WebApplicationException(
            Response.status(status).header("Retry-After", retryAfter).build()),
        new javax.ws.rs.WebApplicationException(
            javax.ws.rs.core.Response.status(status).header("Retry-After", retryAfter).build()),
        fromWebClient(status, headers));
  }

  /** What a blocking call throws for such a response. Nothing is sent. */
  private static Exception fromWebClient(int status, HttpHeaders headers) {
    ClientResponse response =
        ClientResponse.create(HttpStatusCode.valueOf(status))
            .headers(all -> all.addAll(headers))
            .build();
    WebClient client = WebClient.builder().exchangeFunction(request -> Mono.just(response)).build();
    return catchException(() -> client.get().uri("/").retrieve().toBodilessEntity().block());
  }

  private static Evidence thrown(Exception cause) {
    return Evidence.thrown(new IllegalStateException(cause), CLOCK);
  }

  private static Outcome judge(String failsOn, String rejectsOn, Evidence seen) {
    return new OutcomeRules(Symptoms.of(failsOn), Symptoms.of(rejectsOn), null)
        .judge(seen, OutcomeReport.NONE)
        .outcome();
  }

  @ParameterizedTest
  @CsvSource({
    "400,,REJECTED,0",
    "401,,FAILED,0",
    "403,,FAILED,0",
    "404,5,REJECTED,0",
    "408,,FAILED,0",
    "429,,THROTTLED,0",
    "429,7,THROTTLED,7000",
    "500,7,FAILED,0",
    "503,,FAILED,0",
    "503,soon,FAILED,0",
    "503,0,THROTTLED,0",
    "503,'Thu, 01 Jan 2026 00:01:30 GMT',THROTTLED,90000",
    "503,'Wed, 31 Dec 2025 00:00:00 GMT',THROTTLED,0"
  })
  void statusAndPauseAreReadFromEachClient(
      int status, String retryAfter, Outcome outcome, long pause) {
    assertThat(clientExceptions(status, retryAfter))
        .allSatisfy(
            cause ->
                assertThat(OutcomeRules.DEFAULTS.judge(thrown(cause), OutcomeReport.NONE))
                    .isEqualTo(new Verdict(outcome, false, pause)));
  }

  @ParameterizedTest
  @CsvSource({
    "4xx,,FAILED",
    "40x,4xx,FAILED",
    "4xx,409,REJECTED",
    "5xx,,REJECTED",
    "HttpClientErrorException.Conflict,4xx,FAILED",
    "RestClientException,,FAILED",
    "org.springframework.web.client.RestClientException,,FAILED",
    "com.acme.RestClientException,,REJECTED",
    "RestClientException,HttpClientErrorException,REJECTED"
  })
  void theMoreExactEntryWins(String failsOn, String rejectsOn, Outcome outcome) {
    assertThat(judge(failsOn, rejectsOn, thrown(clientExceptions(409, null).get(0))))
        .isEqualTo(outcome);
  }

  @Test
  void aStatusWithoutANameIsRead() {
    assertThat(judge("", "", thrown(fromWebClient(499, new HttpHeaders()))))
        .isEqualTo(Outcome.REJECTED);
  }

  @Test
  void theSubclassesOfJavaxJaxRsCarryTheirStatus() {
    assertThat(judge("", "", thrown(new javax.ws.rs.NotFoundException())))
        .isEqualTo(Outcome.REJECTED);
    assertThat(
            OutcomeRules.DEFAULTS.judge(
                thrown(new javax.ws.rs.ServiceUnavailableException(7L)), OutcomeReport.NONE))
        .isEqualTo(Verdict.throttled(7000));
  }

  @Test
  void aClientThatGotNoResponseShowsAnOutageInsideABusinessError() {
    assertThat(
            List.of(
                new javax.ws.rs.ProcessingException(new ConnectException()),
                new WebClientRequestException(
                    new ConnectException(), HttpMethod.GET, URI.create("/"), new HttpHeaders())))
        .allMatch(cause -> judge("", "", thrown(cause).withErrorCode("no")) == Outcome.FAILED);
  }

  @Test
  void aBusinessErrorIsAnAnswerUnlessItsCauseIsAnOutage() {
    Evidence declined = thrown(new IllegalArgumentException()).withErrorCode("no");

    assertThat(OutcomeRules.DEFAULTS.judge(declined, OutcomeReport.NONE))
        .isEqualTo(Verdict.BUSINESS_ERROR);
    assertThat(List.of(new ConnectException(), new TimeoutException()))
        .allMatch(cause -> judge("", "", thrown(cause).withErrorCode("no")) == Outcome.FAILED);
  }

  @Test
  void aReportedStatusGoesBeforeWhatWasThrown() {
    OutcomeRules rules = new OutcomeRules(Symptoms.of("IOException"), Symptoms.of(""), null);
    OutcomeReport report = OutcomeReport.NONE.with("httpStatus", "503").with("retryAfter", 250);

    assertThat(rules.judge(thrown(new IOException()), report)).isEqualTo(Verdict.throttled(250));
  }

  @ParameterizedTest
  @CsvSource({
    "Caused by: java.io.FileNotFoundException: a.txt,REJECTED",
    "Got a ConnectException.,REJECTED",
    "NoIOExceptionHere,FAILED",
    "' at java.io.IOException.of(IOException.java:1)',FAILED"
  })
  void aWorkersTextNamesClassesAsWholeWords(String text, Outcome outcome) {
    assertThat(judge("", "IOException", Evidence.described(text))).isEqualTo(outcome);
  }
}

package org.qosbind.sample.cockpit;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.logging.Level;
import java.util.stream.Stream;
import org.awaitility.Awaitility;
import org.awaitility.core.ThrowingRunnable;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.OutputType;
import org.openqa.selenium.WebDriverException;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.logging.LogEntry;
import org.openqa.selenium.logging.LogType;

/** The installed Chromium, headless. Both programs are named, so Selenium downloads nothing. */
final class Browser implements AutoCloseable {
  private final ChromeDriver driver;

  private Browser(File chromium, File chromedriver) {
    var options = new ChromeOptions().setBinary(chromium);
    options.addArguments(
        "--headless",
        "--window-size=1500,1300",
        "--lang=en-US",
        "--disable-gpu",
        "--disable-dev-shm-usage",
        "--disable-quic",
        "--no-first-run",
        "--no-proxy-server",
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-sync",
        "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1");
    if ("root".equals(System.getProperty("user.name"))) {
      options.addArguments("--no-sandbox");
    }
    options.setCapability("goog:loggingPrefs", Map.of(LogType.BROWSER, "ALL"));
    var service = new ChromeDriverService.Builder().usingDriverExecutable(chromedriver).build();
    driver = new ChromeDriver(service, options);
  }

  /** Skips the test where there is no browser, unless QOSBIND_TEST_BROWSER is "required". */
  static Browser start() {
    Optional<File> chromium = find("QOSBIND_TEST_CHROMIUM", "chromium", "chromium-browser");
    Optional<File> chromedriver = find("QOSBIND_TEST_CHROMEDRIVER", "chromedriver");
    String missing = "chromium or chromedriver is not on the PATH";
    if (!"required".equals(System.getenv("QOSBIND_TEST_BROWSER"))) {
      assumeTrue(chromium.isPresent() && chromedriver.isPresent(), missing);
    }
    return new Browser(
        chromium.orElseThrow(() -> new AssertionError(missing)),
        chromedriver.orElseThrow(() -> new AssertionError(missing)));
  }

  private static Optional<File> find(String setting, String... names) {
    Stream<File> onPath =
        Arrays.stream(System.getenv().getOrDefault("PATH", "").split(File.pathSeparator))
            .flatMap(folder -> Arrays.stream(names).map(name -> new File(folder, name)));
    return Optional.ofNullable(System.getenv(setting))
        .map(File::new)
        .or(() -> onPath.filter(File::canExecute).findFirst());
  }

  /** Tries until the step passes, since the page loads and refreshes in its own time. */
  static void eventually(ThrowingRunnable step) {
    Awaitility.await()
        .atMost(Duration.ofSeconds(45))
        .pollInterval(Duration.ofMillis(250))
        .pollDelay(Duration.ZERO)
        .pollInSameThread()
        .dontCatchUncaughtExceptions()
        .ignoreExceptionsInstanceOf(WebDriverException.class)
        .untilAsserted(step);
  }

  void open(String address) {
    driver.get(address);
  }

  /** Ends the session that there is, and logs in at the address. */
  void logIn(String address, String user, String password) {
    open("about:blank");
    driver.executeCdpCommand("Network.clearBrowserCookies", Map.of());
    open(address);
    type("form[name=signinForm] input[type=text]", user);
    type("form[name=signinForm] input[type=password]", password + Keys.ENTER);
  }

  void click(String selector) {
    eventually(() -> element(selector).click());
  }

  void type(String selector, String text) {
    eventually(() -> element(selector).sendKeys(Keys.chord(Keys.CONTROL, "a"), text));
  }

  WebElement element(String selector) {
    return driver.findElement(By.cssSelector(selector));
  }

  String text(String selector) {
    return element(selector).getDomProperty("textContent");
  }

  int count(String selector) {
    return driver.findElements(By.cssSelector(selector)).size();
  }

  Object run(String script) {
    return driver.executeScript(script);
  }

  /** The console's errors since this was last called. */
  List<String> takeErrors() {
    return driver.manage().logs().get(LogType.BROWSER).getAll().stream()
        .filter(entry -> entry.getLevel().equals(Level.SEVERE))
        .map(LogEntry::getMessage)
        .toList();
  }

  void screenshot(String name) throws IOException {
    Path folder = Files.createDirectories(Path.of("target", "screenshots"));
    Files.write(folder.resolve(name + ".png"), driver.getScreenshotAs(OutputType.BYTES));
  }

  @Override
  public void close() {
    driver.quit();
  }
}

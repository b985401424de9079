// WebKitGTK has Safari's engine. Its screenshots sometimes hang, so tests assert on measurements.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:net";
import { Builder, By, Key } from "selenium-webdriver";
import { expect, vi } from "vitest";

async function freePort() {
  const server = createServer();
  await once(server.listen(0, "127.0.0.1"), "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

export const until = (check) => vi.waitFor(check, { timeout: 15_000 });

/** Opens a window of 1200 by 1300 pixels, on a screen of its own. */
export async function launchWebKit() {
  const port = await freePort();
  const screen = ["--auto-servernum", "--server-args=-screen 0 1400x1400x24"];
  const server = spawn("xvfb-run", [...screen, "WebKitWebDriver", "--host=127.0.0.1", `--port=${port}`], {
    stdio: "ignore",
    detached: true,
  });
  await once(server, "spawn").catch(() => {
    throw new Error("These tests need WebKit: apt-get install webkit2gtk-driver xvfb xauth");
  });
  const url = `http://127.0.0.1:${port}`;
  await until(() => fetch(`${url}/status`));
  const driver = await new Builder()
    .usingServer(url)
    .withCapabilities({ browserName: "MiniBrowser" })
    .build();
  await driver.manage().window().setRect({ width: 1200, height: 1300 });

  const findNow = (locator) =>
    driver.findElement(locator).catch(() => expect.unreachable(`The page has no ${locator.value}`));
  const act = (path, key) => until(async () => (await findNow(By.xpath(path))).sendKeys(key));
  return {
    driver,
    goto: (address) => driver.get(address),
    /** Runs a function in the page. */
    evaluate: (script, ...args) => driver.executeScript(script, ...args),
    find: (selector) => until(() => findNow(By.css(selector))),
    /** Presses the first button that starts with this text. It uses the keyboard, as a photo that loads moves it. */
    press: (text) => act(`//button[starts-with(normalize-space(), "${text}")][not(@disabled)]`, Key.ENTER),
    async close() {
      await driver.quit().catch(() => {});
      process.kill(-server.pid);
    },
  };
}

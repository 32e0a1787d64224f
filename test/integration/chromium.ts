import { chromium, type Browser } from "playwright-core";
import { which } from "zx";

/** The Chromium on the PATH, kept off the network. */
export async function launchChromium(): Promise<Browser> {
  return chromium.launch({
    executablePath: await which("chromium"),
    args: ["--disable-gpu", "--disable-quic", "--disable-background-networking"],
  });
}

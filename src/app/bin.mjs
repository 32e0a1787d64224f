#!/usr/bin/env node
import { load } from "./load.mjs";

await (await load("standalone")).runStandalone();

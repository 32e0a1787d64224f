/**
 * A private Slurm cluster of two one-CPU nodes on loopback, without accounting. It needs root and
 * Debian's slurmctld, slurmd, slurm-client and munge, and touches no other cluster.
 */
import { execFile, spawn, spawnSync, type ChildProcess } from "node:child_process";
import { randomBytes } from "node:crypto";
import { once } from "node:events";
import * as fs from "node:fs";
import { createServer, type AddressInfo } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { promisify } from "node:util";

const NODES = ["north", "south"];
const PROGRAMS = ["munged", "slurmctld", "slurmd", "sbatch"];

/** A process that a job of the cluster has started. */
export interface JobProcess {
  readonly pid: number;
  readonly parent: number;
  readonly node: string;
  /** Such as `12_3`. */
  readonly job: string;
  readonly command: readonly string[];
}

/** What this machine lacks for a cluster, if anything. */
export function missingForCluster(): string | undefined {
  if (process.getuid?.() !== 0) return "root";
  return PROGRAMS.find((program) => spawnSync("sh", ["-c", `command -v ${program}`]).status !== 0);
}

export class LoopbackCluster {
  readonly #folder = fs.mkdtempSync(join(tmpdir(), "slurm-"));
  readonly #daemons = new Map<string, ChildProcess>();
  /** With this in its environment, a Slurm command talks to this cluster. */
  readonly env = { SLURM_CONF: join(this.#folder, "slurm.conf") };

  /** `lines` are added to slurm.conf. */
  static async start(lines: readonly string[] = []): Promise<LoopbackCluster> {
    const missing = missingForCluster();
    if (missing) throw new Error(`A Slurm cluster needs ${missing}. See docs/cluster.md.`);
    const cluster = new LoopbackCluster();
    try {
      await cluster.#boot(lines);
    } catch (error) {
      await cluster.stop();
      throw error;
    }
    return cluster;
  }

  async command(program: string, ...words: string[]): Promise<string> {
    const env = { PATH: process.env.PATH, ...this.env };
    return (await promisify(execFile)(program, words, { env })).stdout.trim();
  }

  /** Each job as its id and state. By default, those that wait or run. */
  async jobs(states = "PENDING,RUNNING"): Promise<string[]> {
    const text = await this.command("squeue", "-h", "-r", "-t", states, "-o", "%i %T");
    return text.split("\n").filter(Boolean);
  }

  jobProcesses(): JobProcess[] {
    return fs.readdirSync("/proc").flatMap((pid) => {
      const read = (file: string): string => fs.readFileSync(`/proc/${pid}/${file}`, "utf8");
      try {
        const command = read("cmdline").split("\0");
        const parent = Number(/^PPid:\s*(\d+)/m.exec(read("status"))![1]);
        // Only a child of a step daemon is a job, so no other process is looked into.
        if (!fs.readFileSync(`/proc/${parent}/comm`, "utf8").startsWith("slurmstepd")) return [];
        const variables = read("environ").split("\0");
        const value = (name: string): string =>
          variables.find((one) => one.startsWith(`${name}=`))?.slice(name.length + 1) ?? "";
        if (value("SLURM_CONF") !== this.env.SLURM_CONF) return [];
        const job = `${value("SLURM_ARRAY_JOB_ID")}_${value("SLURM_ARRAY_TASK_ID")}`;
        return { pid: Number(pid), parent, node: value("SLURMD_NODENAME"), job, command };
      } catch {
        // It is no process, or it has just ended.
        return [];
      }
    });
  }

  /** As in a power cut: nothing on the node gets to tell the controller, which must notice. */
  cutOff(node: string): void {
    this.#daemons.get(node)!.kill("SIGKILL");
    for (const { pid, parent } of this.jobProcesses().filter((found) => found.node === node)) {
      for (const victim of [parent, pid]) {
        try {
          process.kill(victim, "SIGKILL");
        } catch {
          // It has just ended.
        }
      }
    }
  }

  async stop(): Promise<void> {
    for (const node of NODES) if (this.#daemons.has(node)) this.cutOff(node);
    for (const daemon of this.#daemons.values()) {
      if (daemon.exitCode !== null || daemon.signalCode !== null) continue;
      daemon.kill("SIGTERM");
      await once(daemon, "exit");
    }
    fs.rmSync(this.#folder, { recursive: true, force: true, maxRetries: 5 });
  }

  async #boot(lines: readonly string[]): Promise<void> {
    const path = (name: string): string => join(this.#folder, name);
    const [controllerPort, ...ports] = await freePorts(1 + NODES.length);
    // munged wants everyone to be able to reach its socket.
    fs.chmodSync(this.#folder, 0o755);
    fs.writeFileSync(path("key"), randomBytes(128), { mode: 0o600 });
    for (const name of ["state", ...NODES]) fs.mkdirSync(path(name));
    const settings = {
      ClusterName: "loopback",
      SlurmUser: "root",
      SlurmctldHost: "localhost(127.0.0.1)",
      SlurmctldPort: controllerPort,
      CommunicationParameters: "NoCtldInAddrAny,NoInAddrAny",
      AuthInfo: `socket=${path("socket")}`,
      StateSaveLocation: path("state"),
      SlurmctldPidFile: path("slurmctld.pid"),
      SlurmdPidFile: path("%n/pid"),
      SlurmdSpoolDir: path("%n"),
      // A container has no cgroups to give, and its hardware is not what the nodes claim.
      ProctrackType: "proctrack/linuxproc",
      SlurmdParameters: "config_overrides",
      SelectType: "select/cons_tres",
      SelectTypeParameters: "CR_CPU",
      // A silent node is noticed soon, and one that was only slow comes back.
      SlurmdTimeout: 20,
      ReturnToService: 2,
    };
    const configuration = [
      ...Object.entries(settings).map(([key, value]) => `${key}=${value}`),
      ...NODES.map(
        (node, i) => `NodeName=${node} Port=${ports[i]} NodeHostname=localhost NodeAddr=127.0.0.1`,
      ),
      "PartitionName=short Nodes=ALL Default=YES MaxTime=60",
      ...lines,
    ];
    fs.writeFileSync(this.env.SLURM_CONF, `${configuration.join("\n")}\n`);

    const files = { socket: "socket", "key-file": "key", "pid-file": "pid", "seed-file": "seed" };
    const flags = Object.entries(files).map(([flag, name]) => `--${flag}=${path(name)}`);
    this.#launch("munge", "munged", "--foreground", "--force", ...flags);
    await this.#waitFor(() => fs.existsSync(path("socket")));
    this.#launch("controller", "slurmctld", "-D");
    for (const node of NODES) this.#launch(node, "slurmd", "-D", "-N", node);
    const idle = (): Promise<string> => this.command("sinfo", "-h", "-N", "-o", "%t").catch(String);
    await this.#waitFor(async () => (await idle()) === "idle\nidle");
  }

  #launch(name: string, program: string, ...words: string[]): void {
    const log = fs.openSync(join(this.#folder, "log"), "a");
    const env = { PATH: process.env.PATH, ...this.env };
    this.#daemons.set(name, spawn(program, words, { env, stdio: ["ignore", log, log] }));
    fs.closeSync(log);
  }

  async #waitFor(condition: () => boolean | Promise<boolean>): Promise<void> {
    const deadline = Date.now() + 120_000;
    while (!(await condition())) {
      const hasDied = [...this.#daemons.values()].some(({ exitCode }) => exitCode !== null);
      if (hasDied || Date.now() > deadline) {
        const log = fs.readFileSync(join(this.#folder, "log"), "utf8");
        throw new Error(`The cluster did not start.\n${log.slice(-3000)}`);
      }
      await setTimeout(200);
    }
  }
}

async function freePorts(count: number): Promise<number[]> {
  const servers = Array.from({ length: count }, () => createServer().listen(0, "127.0.0.1"));
  await Promise.all(servers.map((server) => once(server, "listening")));
  const ports = servers.map((server) => (server.address() as AddressInfo).port);
  await Promise.all(servers.map((server) => once(server.close(), "close")));
  return ports;
}

// Turns the output of `build --json` into Markdown for the run's page: node summary.mjs build.json
import console from "node:console";
import { readFileSync } from "node:fs";
import process from "node:process";

/** Every sign that Markdown or HTML could act on becomes a character reference. */
function plain(text) {
  return text.replace(/[^\p{L}\p{N} ,./-]/gu, (sign) =>
    sign === "\n" ? " " : `&#${sign.codePointAt(0)};`,
  );
}

function summary(json) {
  if (json === "") return ["The build was refused before any task ran. The step's log says why."];
  const { tasks } = JSON.parse(json);
  const statuses = ["failed", "skipped", "ran", "restored", "fresh"];
  const groups = statuses.map((status) => tasks.filter((task) => task.status === status));
  const counts = groups.flatMap((group, i) =>
    group.length > 0 ? `${group.length} ${statuses[i]}` : [],
  );
  const rows = groups
    .flat()
    .filter(({ status, warnings }) => warnings || (status !== "restored" && status !== "fresh"))
    .map(({ id, status, seconds, error, warnings = [] }) => {
      const notes = plain(error ?? warnings.join(" ")).slice(0, 2000);
      return `| ${plain(id)} | ${status} | ${seconds.toFixed(1)} | ${notes} |`;
    });
  const table = ["", "| Task | Status | Seconds | Notes |", "| --- | --- | --: | --- |", ...rows];
  return [`Tasks: ${counts.join(", ")}.`, ...(rows.length > 0 ? table : [])];
}

const url = process.env.ARTIFACT_URL;
const link = url ? [`[Download the paper, figures and results](${url})`, ""] : [];
console.log(
  ["## Paper", "", ...link, ...summary(readFileSync(process.argv[2], "utf8"))].join("\n"),
);

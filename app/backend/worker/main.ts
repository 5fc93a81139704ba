import { serveJobs } from "../../../src/worker/serve.ts";
import { JOBS } from "./jobs.ts";

await serveJobs(JOBS);

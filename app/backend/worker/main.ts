import { serveJobs } from "../../../src/worker/serve.ts";
import { JOBS } from "./jobs.ts";

serveJobs(JOBS);

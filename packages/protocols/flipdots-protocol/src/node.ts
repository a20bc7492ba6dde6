export { runFlipApp, type FlipApp } from "./node/flip-app.js";
export { launch, type LaunchOptions, type RunningApp } from "./node/manager.js";

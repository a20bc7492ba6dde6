import { raceTrees } from "./trees.js";
import { raceValues } from "./values.js";

raceValues();
raceTrees();

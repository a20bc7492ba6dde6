import { describeIgnored, InputError, type Adapter } from "@vm/catalog";
import type { Simulator } from "@vm/flipdots-protocol";
import { formatNews, Manager, ManagerError, readApp } from "@vm/flipdots-protocol/node";
import { Repository, type News, type Order } from "@vm/flipdots-protocol/node";
import { realClock } from "@vm/link";
import { OptionError } from "@vm/machine";
import type { Server } from "./server.js";

/** The manager, with the driver of `vm simulate`. The apps that are named are installed and started. */
export function serverOf({ protocol }: Adapter): Server {
  const start: Server["start"] = async (paths, host, { options, ...address }) => {
    const { repository: folder, ...rest } = options;
    if (typeof folder !== "string" || folder === "") {
      throw new OptionError("say where the apps are kept, with --repository FOLDER");
    }
    function onNews(news: News): void {
      if (news.type === "failed" || news.type === "output") host.warn(formatNews(news));
      else host.report(news, formatNews(news));
    }
    const apps = paths.map((path) => readApp(path));
    const simulation = protocol?.simulate(realClock, { ...rest, uid: [] });
    simulation?.onIgnored((ignored) => host.warn(describeIgnored(ignored)));

    const repository = new Repository(folder);
    try {
      for (const app of apps) {
        onNews({ type: "installed", ...repository.install(app) });
        repository.setStarted(app.definition.id, true);
      }
    } catch (error) {
      repository.close();
      throw error;
    }
    const driver = simulation?.device as Simulator;
    const manager = await Manager.listen(repository, { ...address, driver, onNews });
    return {
      address: `${manager.address.host}:${manager.address.port}`,
      apply: (order) => manager.apply(order as Order).catch(blameInput),
      close: () => manager.close().finally(() => simulation?.finish?.()),
    };
  };
  return { start: (...given) => start(...given).catch(blameInput) };
}

function blameInput(error: unknown): never {
  throw error instanceof ManagerError ? new InputError(error.message, { cause: error }) : error;
}

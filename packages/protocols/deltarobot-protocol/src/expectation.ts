import type { Expectation } from "@vm/link";
import { JobWatch, TOLERANCE, type Job } from "./job-watch.js";
import type { DeviceMessage, HostMessage } from "./messages.js";
import { answerTo, refusalOf } from "./requests.js";

/** What a robot is to say to a message. A job that stops short of its target has failed. */
export function expectationOf(request: HostMessage): Expectation<DeviceMessage> {
  const judgeAnswer = (message: DeviceMessage): "reply" | undefined => {
    const answer = answerTo(request, message);
    if (answer === "nack") throw refusalOf(request);
    return answer && "reply";
  };
  switch (request.type) {
    case "status":
      return { needsReply: true, judge: ({ type }) => (type === "report" ? "reply" : undefined) };
    case "cancel":
      return { needsReply: true, role: "interrupt", judge: judgeAnswer };
    case "home":
      return followJob({ type: "home" }, judgeAnswer);
    case "move":
      return followJob(request, judgeAnswer);
    default:
      return { needsReply: false, judge: () => undefined };
  }
}

function followJob(
  job: Job,
  judgeAnswer: Expectation<DeviceMessage>["judge"],
): Expectation<DeviceMessage> {
  const watch = new JobWatch(job, TOLERANCE);
  let hasArrived = false;
  return {
    needsReply: true,
    role: "job",
    judge(message) {
      hasArrived ||= watch.match(message) ?? false;
      const isUnderWay = watch.hasBegun && !hasArrived && message.type === "report";
      return judgeAnswer(message) ?? (isUnderWay ? "progress" : undefined);
    },
  };
}

import { seededRandom } from "@vm/binary";

const WORDS = "the a to and is it you that was for on are with they at be this have".split(" ");
const FOREIGN = ["héllo", "größer", "привет", "こんにちは", "🎉", "👍"];

/** Events as a chat gateway sends them: each is about 1 kB as a term. */
export function chatMessages(count: number): object[] {
  const random = seededRandom(1);
  const below = (limit: number): number => Math.floor(random() * limit);
  const digits = (length: number): string => Array.from({ length }, () => below(10)).join("");
  const id = (): string => `11${digits(17)}`;
  const word = (): string => (below(20) === 0 ? FOREIGN[below(6)] : WORDS[below(WORDS.length)]);
  const time = (): string => new Date(1.7e12 + below(1e10)).toISOString();
  const user = (): object => ({
    id: id(),
    username: `user${digits(4)}`,
    global_name: below(4) === 0 ? FOREIGN[below(6)] : null,
    avatar: below(2 ** 32)
      .toString(16)
      .padEnd(32, "a"),
    public_flags: below(2) * 4096,
  });

  const messages = Array.from({ length: count }, (_, sequence) => ({
    op: 0,
    s: sequence,
    t: "MESSAGE_CREATE",
    d: {
      id: id(),
      type: 0,
      channel_id: id(),
      guild_id: id(),
      content: Array.from({ length: 3 + below(40) }, word).join(" "),
      timestamp: time(),
      edited_timestamp: null,
      tts: false,
      pinned: false,
      mention_everyone: false,
      author: user(),
      member: { roles: Array.from({ length: below(5) }, id), joined_at: time(), deaf: false },
      mentions: Array.from({ length: below(3) }, user),
      attachments: [],
      embeds: [],
      flags: 0,
    },
  }));
  // Through JSON, each text is flat, as it is in a program that has read it from somewhere.
  return JSON.parse(JSON.stringify(messages)) as object[];
}

import type { Summary, Table } from "@vm/catalog";
import type { JSX } from "preact";
import { useMemo, useState } from "preact/hooks";

interface Props {
  summary: Summary;
  /** Looks for the subject of a row among the fields. */
  onFind: (text: string) => void;
}

const FIRST_ROWS = 100;

export function SummaryView({ summary, onFind }: Props): JSX.Element {
  const { fields, tables, texts = [] } = summary;
  return (
    <div class="list padded" tabIndex={0} role="group" aria-label="Summary">
      <Facts title="" rows={fields} />
      {tables.map((table) => (
        <Facts {...table} onFind={onFind} />
      ))}
      {texts.map(({ title, text }) => (
        <table class="facts">
          <caption>{title}</caption>
          <tbody>
            <tr>
              <td>
                <pre>{text}</pre>
              </td>
            </tr>
          </tbody>
        </table>
      ))}
    </div>
  );
}

function Facts({
  title,
  rows,
  onFind,
}: Table & Partial<Pick<Props, "onFind">>): JSX.Element | null {
  const [isWhole, setWhole] = useState(rows.length <= FIRST_ROWS);
  // The rows are made once, since every step in the other views draws this one again.
  const body = useMemo(
    () =>
      rows.slice(0, isWhole ? undefined : FIRST_ROWS).map(([subject, ...others]) => (
        <tr>
          <td>
            {onFind && !/^\d/.test(subject) ? <button class="link">{subject}</button> : subject}
          </td>
          {others.map((cell) => (
            <td>{cell}</td>
          ))}
        </tr>
      )),
    [rows, isWhole],
  );
  if (rows.length === 0) return null;
  const onClick = ({ target }: MouseEvent): void => {
    if (target instanceof HTMLButtonElement) onFind?.(target.textContent.replace(/…$/, ""));
  };
  return (
    <table class="facts">
      <caption>
        {title}{" "}
        {!isWhole && (
          <button class="quiet" onClick={() => setWhole(true)}>
            Show all {rows.length.toLocaleString("en")}
          </button>
        )}
      </caption>
      <tbody onClick={onClick}>{body}</tbody>
    </table>
  );
}

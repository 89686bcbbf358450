/** The pieces that every page is laid out with. */
import type { ComponentChildren, JSX } from "preact";
import type { Shown } from "./health.js";

interface Parent {
  children?: ComponentChildren;
}

export function TopBar({ subject, children }: Parent & { subject?: string }): JSX.Element {
  return (
    <header class="top">
      <svg viewBox="0 0 24 24" aria-hidden="true">
        <path d="M1 12h5m12 0h5M6 5h12v14H6zm7.5 4l-3 6" />
      </svg>
      <h1>
        Slipwatch <span>{subject}</span>
      </h1>
      {children}
    </header>
  );
}

interface CardProps extends Parent {
  title: string;
  /** Shown beside the title. */
  tools?: ComponentChildren;
  class?: string;
}

export function Card({ title, tools, children, class: modifier = "" }: CardProps): JSX.Element {
  return (
    <section class={`card ${modifier}`} aria-label={title}>
      <header>
        <h2>{title}</h2>
        {tools}
      </header>
      {children}
    </section>
  );
}

export function Notice({ tone = "stale", children }: Parent & { tone?: Shown }): JSX.Element {
  return <p class={`notice ${tone}`}>{children}</p>;
}

export function Tag({ children }: Parent): JSX.Element {
  return <span class="tag">{children}</span>;
}

export function Lamp({ on, colour = "" }: { on: boolean; colour?: string }): JSX.Element {
  return <i class={on ? `lamp on ${colour}` : "lamp"} />;
}

export function Facts({ rows }: { rows: readonly (readonly [string, ComponentChildren])[] }): JSX.Element {
  return (
    <dl class="facts">
      {rows.map(([name, value]) => (
        <div key={name}>
          <dt>{name}</dt>
          <dd>{value}</dd>
        </div>
      ))}
    </dl>
  );
}

interface TableProps {
  head: readonly string[];
  /** The first cell of a row is its heading. */
  rows: readonly (readonly ComponentChildren[])[];
}

export function Table({ head, rows }: TableProps): JSX.Element {
  return (
    <table>
      <thead>
        <tr>{head.map((title) => (title ? <th scope="col">{title}</th> : <td />))}</tr>
      </thead>
      <tbody>
        {rows.map((row) => (
          <tr>{row.map((cell, column) => (column ? <td>{cell}</td> : <th scope="row">{cell}</th>))}</tr>
        ))}
      </tbody>
    </table>
  );
}

interface SegmentsProps<Key> {
  label: string;
  options: readonly (readonly [Key, string])[];
  value: Key;
  onChange(value: Key): void;
}

export function Segments<Key>({ label, options, value, onChange }: SegmentsProps<Key>): JSX.Element {
  return (
    <div class="segments" role="group" aria-label={label}>
      {options.map(([key, text]) => (
        <button type="button" aria-pressed={key === value} onClick={() => onChange(key)}>
          {text}
        </button>
      ))}
    </div>
  );
}

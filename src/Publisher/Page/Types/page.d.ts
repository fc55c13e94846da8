// The shapes that the scripts pass among themselves.

declare const Plotly: {
  react(node: HTMLElement, traces: object[], layout: object, config: object): Promise<unknown>;
};

type Child = Node | string | number | false | null | undefined | Child[];
type Attributes = Record<string, string | number | boolean | null | undefined>;

/** The user's zoom and hidden traces last for as long as `view` stays the same. */
interface Figure { view: string; traces: object[]; layout: Record<string, any> }

interface ModelViewOptions {
  /** Charts out of view are drawn too, as printing needs. */
  complete: boolean;
  /** Where the model's warnings go, if not under its headline. */
  warningRoot?: HTMLElement;
  askTouchGaps?: () => Promise<TouchGaps>;
}

/** The part of JSON Schema that the forms read. */
interface Schema {
  title?: string; description?: string; type?: string | string[]; format?: string; default?: unknown;
  enum?: string[]; const?: string; items?: Schema; required?: string[]; properties?: Record<string, Schema>;
  allOf?: Schema[]; anyOf?: Schema[]; oneOf?: Schema[]; $defs?: Record<string, Schema>;
  unit?: { name: string; title: string };
}

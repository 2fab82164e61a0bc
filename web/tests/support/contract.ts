import assert from "node:assert/strict";

import Ajv from "ajv/dist/2020.js";

interface Schema {
  $ref?: string;
  title?: string;
  anyOf?: Schema[];
}

interface Reply {
  $ref?: string;
  content?: Record<string, { schema?: Schema }>;
}

interface Document {
  paths: Record<string, Record<string, { responses: Record<string, Reply> }>>;
  components: { responses: Record<string, Reply> };
}

/**
 * Makes every object refuse the fields that its schema does not name. The published schemas do not, so that a later
 * release can add a field without breaking the clients that validate.
 */
function closed(node: unknown, isValueSchema = false): unknown {
  if (Array.isArray(node)) return node.map((item) => closed(item));
  if (typeof node !== "object" || node === null) return node;
  const entries = Object.entries(node).map(([key, child]) => [
    key,
    key === "properties"
      ? Object.fromEntries(Object.entries(child).map(([name, field]) => [name, closed(field, true)]))
      : closed(child, ["schema", "items", "additionalProperties"].includes(key)),
  ]);
  return { ...Object.fromEntries(entries), ...(isValueSchema && { unevaluatedProperties: false }) };
}

/** Checks replies against an OpenAPI document, and keeps track of the routes that have not yet given one. */
export class Contract {
  /** Each successful JSON reply that is documented but not yet seen, as "get /healthz" or a product's name. */
  readonly unseen = new Set<string>();
  private readonly ajv = new Ajv({ strict: false, validateFormats: false, inlineRefs: false });
  private readonly document: Document;

  constructor(document: object) {
    this.document = closed(document) as Document;
    this.ajv.addSchema({ components: this.document.components }, "api");
    for (const [route, operations] of Object.entries(this.document.paths)) {
      for (const [method, { responses }] of Object.entries(operations)) {
        for (const [type, { schema }] of Object.values(responses).flatMap(({ content = {} }) =>
          Object.entries(content),
        )) {
          if (!type.endsWith("json")) continue;
          this.unseen.add(`${method} ${route}`);
          schema?.anyOf?.forEach(({ title }) => title && this.unseen.add(title));
        }
      }
    }
  }

  /** As in OpenAPI, a route with fewer placeholders wins. */
  private routeOf(path: string): string {
    const routes = Object.keys(this.document.paths)
      .filter((route) => new RegExp(`^${route.replace(/\{\w+\}/g, "[^/]+")}$`).test(path))
      .sort((a, b) => a.split("{").length - b.split("{").length);
    return routes[0] ?? assert.fail(`${path} is not documented`);
  }

  check(method: string, response: Response, body: unknown): void {
    const path = new URL(response.url).pathname;
    const route = this.routeOf(path);
    const responses = this.document.paths[route]?.[method]?.responses ?? {};
    const listed = responses[response.status] ?? (response.ok ? undefined : responses.default);
    const reply = listed?.$ref ? this.document.components.responses[listed.$ref.split("/").at(-1) ?? ""] : listed;
    const type = response.headers.get("content-type")?.split(";")[0] ?? "";
    const schema = reply?.content?.[type]?.schema ?? assert.fail(`${method} ${route}: no ${response.status} ${type}`);

    // The products share one route, and each alternative's title is the name of its file.
    const product = schema.anyOf?.find(({ title }) => path.endsWith(`/${title}`));
    const exact = JSON.stringify(product ? closed(product, true) : schema).replaceAll('"#/', '"api#/');
    const validate = this.ajv.compile(JSON.parse(exact));
    assert.ok(validate(body), `${method} ${path}: ${JSON.stringify(validate.errors)}`);
    if (response.ok) [`${method} ${route}`, product?.title ?? ""].forEach((name) => this.unseen.delete(name));
  }
}

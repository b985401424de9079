import { expect, onTestFinished } from "vitest";
import { serve } from "../../src/commands/curate/server.js";

/** Does over HTTP what the page does, and keeps every byte that it was sent. */
export async function curate(site, category = "Books", year = 2022) {
  const server = await serve(site.dir, year);
  onTestFinished(() => server.close());
  const client = new Client(server, category);
  await client.look();
  return client;
}

class Client {
  received = [];

  constructor({ url, close }, name) {
    Object.assign(this, { url, close, name });
  }

  async request(path, options) {
    const response = await fetch(this.url + path, options);
    const bytes = Buffer.from(await response.arrayBuffer());
    this.received.push(bytes);
    return { status: response.status, headers: response.headers, bytes, json: () => JSON.parse(bytes) };
  }

  async look() {
    this.view = (await this.request("year")).json();
    return this.view;
  }

  get category() {
    return this.view.categories.find(({ name }) => name === this.name);
  }

  get titles() {
    return this.category.entries.map(({ title }) => title);
  }

  entry(title) {
    return this.category.entries.find((entry) => entry.title === title);
  }

  async post(path, body, query = {}) {
    const search = new URLSearchParams({ version: this.view.version, category: this.name, ...query });
    const answer = (await this.request(`${path}?${search}`, { method: "POST", body })).json();
    this.view = answer.view ?? this.view;
    return answer;
  }

  /** The page names a rule, an edit and a merged card by what its view has. Here a rule can be given by its number. */
  named(action) {
    const { problems = [], entries = [] } = this.category ?? {};
    const rule = problems.find((problem) => problem.rule?.number === action.rule)?.rule?.key;
    return {
      category: this.name,
      edit: this.view[action.type]?.id ?? "",
      parts: entries.find(({ id }) => id === action.id)?.parts ?? 0,
      ...action,
      rule: rule ?? String(action.rule),
    };
  }

  attempt(action) {
    return this.post("act", JSON.stringify(this.named(action)));
  }

  async act(action) {
    const answer = await this.attempt(action);
    expect(answer.refused).toBeUndefined();
    return answer;
  }

  /** Acts on the entries with these titles. */
  on(type, titles, more) {
    const ids = this.category.entries
      .filter(({ title }) => [titles].flat().includes(title))
      .map(({ id }) => id);
    return this.act({ type, ids, id: ids[0], ...more });
  }

  set(title, fields) {
    return this.on("set", title, { fields });
  }

  drop(title, bytes) {
    return this.post("cover", bytes, { id: this.entry(title).id });
  }

  async choices(id) {
    return (await this.request(`choices?${new URLSearchParams({ category: this.name, id })}`)).json();
  }

  async process() {
    const { processed } = await this.post("process");
    expect(processed.problems.filter(({ severity }) => severity === "error")).toEqual([]);
    return processed;
  }
}

/** The same for the page that chooses a diary's entries. */
export async function choose(made, source, year = 2022) {
  const server = await serve(made.dir, year ?? undefined, 0, source);
  onTestFinished(() => server.close());
  const request = (path, options) => fetch(new URL(path, server.url), options);
  const view = await (await request("diary")).json();
  const picks = (category, ...titles) =>
    Object.fromEntries(
      view.entries.filter(({ title }) => titles.includes(title)).map(({ id }) => [id, category]),
    );
  const save = async (choice, query = "") =>
    (
      await request(`diary${query}`, { method: "POST", body: JSON.stringify({ ...view.choice, ...choice }) })
    ).json();
  return { view, request, picks, save, url: server.url };
}

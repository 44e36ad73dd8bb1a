// Chooses whose week to show: by kind, by search or by the address. Follows week.js in the page.
const MAX_LISTED = 500;
const kinds = Object.keys(data.views);

let kind = kinds[0];
const picked = Object.fromEntries(kinds.map((one) => [one, data.views[one].first]));

const capitalised = (word) => word[0].toUpperCase() + word.slice(1);
const folded = (text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();

/** The positions of the names that hold every word typed, an exact match first. */
function matching(kind) {
  const view = data.views[kind];
  const query = folded(byId("search").value.trim());
  if (!query) return [...view.names.keys()];
  const keys = (view.keys ??= view.names.map((_, at) => folded(labelOf(kind, at))));
  const words = query.split(/\s+/);
  const found = [...keys.keys()].filter((at) => words.every((word) => keys[at].includes(word)));
  const isExact = (at) => keys[at] === query || (at in view.labels && folded(view.names[at]) === query);
  return [...found.filter(isExact), ...found.filter((at) => !isExact(at))];
}

function drawPicker() {
  const found = Object.fromEntries(kinds.map((one) => [one, matching(one)]));
  for (const radio of byId("kinds").elements) {
    radio.checked = radio.value === kind;
    radio.parentNode.lastChild.textContent = found[radio.value].length.toLocaleString("en");
  }
  const all = found[kind];
  const listed = all.slice(0, MAX_LISTED);
  if (all.indexOf(picked[kind]) >= MAX_LISTED) listed.unshift(picked[kind]);
  const options = listed.map((at) => new Option(labelOf(kind, at), at));
  byId("names").replaceChildren(...options);
  byId("names").value = picked[kind];
  byId("matches").textContent =
    !all.length ? `No ${kind} matches.`
    : all.length > MAX_LISTED ? `The first ${MAX_LISTED} of ${counted(all.length, kind)}`
    : counted(all.length, kind);
}

/** Show someone's week, and put it in the address so that it can be bookmarked. */
function pick(index) {
  if (index !== undefined) picked[kind] = index;
  drawWeek(kind, picked[kind]);
  try {
    history.replaceState(null, "", address(kind, data.views[kind].names[picked[kind]]));
  } catch {
    // Previews in sandboxed frames have no address to change.
  }
}

function pickBestMatch(wanted) {
  kind = wanted;
  pick(byId("search").value ? matching(kind)[0] : undefined);
  drawPicker();
}

/** Show the week that the address names, or say that there is none. False for other addresses. */
function followAddress() {
  if (!location.hash.includes("=")) return false;
  const [[wanted, name]] = new URLSearchParams(location.hash.slice(1));
  const index = kinds.includes(wanted) ? data.views[wanted].names.indexOf(name) : -1;
  if (index >= 0) [kind, picked[wanted]] = [wanted, index];
  byId("search").value = "";
  drawPicker();
  drawWeek(kind, picked[kind]);
  if (index < 0) warn([`This page has no ${wanted} named ${name}.`]);
  return true;
}

function reveal() {
  if (!followAddress()) return;
  byId("who").focus({ preventScroll: true });
  const { top } = byId("shown").getBoundingClientRect();
  if (top < 0 || top > innerHeight / 2) byId("shown").scrollIntoView();
}

function listen() {
  byId("kinds").addEventListener("change", ({ target }) => pickBestMatch(target.value));
  byId("search").addEventListener("input", () => {
    pickBestMatch([kind, ...kinds].find((one) => matching(one).length) ?? kind);
  });
  byId("search").addEventListener("keydown", (event) => {
    if (event.key !== "ArrowDown" && event.key !== "Enter") return;
    event.preventDefault();
    byId(event.key === "Enter" ? "who" : "names").focus();
  });
  byId("names").addEventListener("change", ({ target }) => pick(Number(target.value)));
  byId("which-week")?.addEventListener("change", ({ target }) => {
    chosenWeek = Number(target.value);
    pick();
  });
  byId("print").addEventListener("click", () => {
    document.body.classList.add("only-week");
    print();
  });
  addEventListener("afterprint", () => document.body.classList.remove("only-week"));
  addEventListener("hashchange", reveal);
  addEventListener("click", ({ target }) => {
    if (target.hash === location.hash) reveal(); // The address will not change.
  });
  addEventListener("keydown", (event) => {
    if (event.key !== "/" || event.target === byId("search")) return;
    event.preventDefault();
    byId("search").select();
    byId("search").focus();
  });
}

if (kinds.length) {
  for (const one of kinds) {
    const radio = Object.assign(element("input"), { type: "radio", name: "kind", value: one });
    byId("kinds").append(element("label", "", [radio, `${capitalised(one)}s `, element("small")]));
  }
  byId("viewer").hidden = false;
  listen();
  drawPicker();
  drawWeek(kind, picked[kind]);
  followAddress();
}

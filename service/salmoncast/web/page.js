// The front page. It uses only the public API, and puts users' text in the page only as text.

const $ = (id) => document.getElementById(id);
const QUESTIONS = {
  select: "Which stock or sheet?",
  sheet: "Which sheet?",
  year_type: "Are its years brood years or return years?",
  decimal: "Which is the decimal mark?",
  date_order: "In which order are day, month and year?",
};
let stocks = [];
let models = [];
let runningJob = null;

function element(tag, text, properties = {}) {
  return Object.assign(document.createElement(tag), { textContent: text ?? "" }, properties);
}

function row(cells, tag = "td") {
  const line = element("tr");
  line.append(...cells.map((cell) => element(tag, cell)));
  return line;
}

async function call(path, { json, ...options } = {}) {
  const key = sessionStorage.getItem("key");
  const headers = { ...(key && { Authorization: `Bearer ${key}` }), ...(json && { "Content-Type": "application/json" }) };
  const response = await fetch(path, { body: json && JSON.stringify(json), ...options, headers });
  if (response.ok) return response;
  const problem = await response.json().catch(() => ({ detail: `The server answered ${response.status}.` }));
  if (response.status === 401 || problem.code === "read_only_key") $("key-form").hidden = false;
  throw Object.assign(new Error(problem.detail), { problem });
}

const api = async (path, options) => (await call(path, options)).json();

function onSubmit(form, action) {
  let busy = false;
  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    if (busy) return;
    busy = true;
    const alert = form.querySelector(".error");
    alert.textContent = "";
    await action().catch((error) => (alert.textContent = error.message));
    busy = false;
  });
}

async function loadStocks(chosen) {
  stocks = [];
  for (let cursor = ""; cursor !== null; ) {
    const page = await api(`/v1/stocks?limit=1000${cursor && `&cursor=${cursor}`}`);
    stocks.push(...page.items);
    cursor = page.next;
  }
  $("stocks").tBodies[0].replaceChildren(...stocks.map((s) => row([s.name, s.id, s.species, s.region])));
  $("stocks").hidden = !stocks.length;
  $("no-stocks").hidden = stocks.length > 0;
  $("stock").replaceChildren(...stocks.map((s) => element("option", `${s.name} (${s.id})`, { value: s.id, selected: s.id === chosen })));
}

async function load() {
  await loadStocks();
  models = (await api("/v1/models")).items;
  $("model").replaceChildren(...models.map((m, i) => element("option", i ? m.name : `${m.name} (the default)`, { value: m.name })));
  describeModel();
}

function describeModel() {
  const model = models.find((one) => one.name === $("model").value);
  const needs = model.required.length ? ` It needs the options ${model.required.join(", ")}.` : "";
  $("about-model").textContent = model.description.split("\n\n")[0].replaceAll("`", "") + needs;
  if (needs) $("more").open = true;
}

// Reading a file

function sendFile(path) {
  const query = new URLSearchParams();
  for (const answer of $("questions").querySelectorAll("select")) query.set(answer.name, answer.value);
  if ($("unit").value) query.set("unit", $("unit").value);
  for (const line of $("columns").value.split("\n")) if (line.trim()) query.append("columns", line.trim());
  const body = new FormData();
  body.set("file", $("file").files[0]);
  return api(`${path}?${query}`, { method: "POST", body });
}

function ask({ parameter, choices }) {
  const id = `ask-${parameter}`;
  const answer = element("select", "", { id, name: parameter, required: true });
  answer.append(element("option", "Choose one", { value: "" }), ...choices.map((value) => element("option", value, { value })));
  if ($(id)) $(id).replaceWith(answer);
  else $("questions").append(element("label", QUESTIONS[parameter] ?? parameter, { htmlFor: id }), answer);
  answer.focus();
}

function folded(title, lines) {
  const [box, list] = [element("details"), element("ul")];
  list.append(...lines.map((line) => element("li", line)));
  box.append(element("summary", `${title} (${lines.length})`), list);
  return box;
}

async function preview() {
  $("store-form").hidden = true;
  let read;
  try {
    read = await sendFile("/v1/import-previews");
  } catch (error) {
    if (error.problem?.choices?.length) return ask(error.problem);
    throw error;
  }
  const [table, scroll] = [element("table"), element("div", "", { className: "scroll" })];
  table.append(
    row(["Series", "Years", "Values", "Ages"], "th"),
    ...read.series.map((s) => row([s.name, `${s.first_year} to ${s.last_year}`, s.count, s.ages.join(", ")])),
  );
  scroll.append(table);
  $("preview").replaceChildren(
    element("p", read.year_type ? `Its rows are by ${read.year_type} year. Returns are stored by return year.` : ""),
    scroll,
    ...read.warnings.map((text) => element("p", text, { className: "warning" })),
    folded("Columns read", read.columns.map((column) => `${column.heading}: ${column.read_as}`)),
    folded("Left out", read.ignored),
  );
  $("stock-name").value = read.stock ?? $("file").files[0].name.replace(/\.[^.]*$/, "");
  $("species").value = read.species ?? "";
  suggestId();
  $("store-form").hidden = false;
  $("store-form").querySelector("h3").focus();
}

function suggestId() {
  $("stock-id").value = $("stock-name").value.toLowerCase().replace(/[^a-z0-9]+/g, "-").replace(/^-|-$/g, "").slice(0, 64);
  noteExisting();
}

function noteExisting() {
  const stock = stocks.find((one) => one.id === $("stock-id").value);
  $("exists").textContent = stock ? `This id belongs to ${stock.name}. The file's rows will be added to it, as a new revision.` : "";
}

async function store() {
  const id = $("stock-id").value;
  const path = `/v1/stocks/${id}`;
  await call(path).catch((error) => {
    if (error.problem?.status !== 404) throw error;
    return call(path, { method: "PUT", json: { name: $("stock-name").value, species: $("species").value || null } });
  });
  const { revision } = await sendFile(`${path}/imports`);
  await loadStocks(id);
  $("store-form").hidden = true;
  $("stored").textContent = `Stored as revision ${revision} of ${id}.`;
  $("stock").focus();
}

// Forecasting

function forecastRequest() {
  let options;
  try {
    options = JSON.parse($("options").value.trim() || "{}");
  } catch {
    throw new Error('The model options are not JSON. Write them like {"years": 4}.');
  }
  const ages = $("ages").value.split(/[\s,]+/).filter(Boolean);
  const model = { ...options, name: $("model").value };
  return { stock: $("stock").value, model, year: Number($("year").value) || null, ages: ages.length ? ages : null };
}

async function forecast() {
  $("links").hidden = true;
  $("status").textContent = "";
  let job = await api("/v1/forecasts", { method: "POST", json: forecastRequest() });
  runningJob = job.id;
  $("progress").hidden = $("cancel").hidden = false;
  try {
    while (job.status === "queued" || job.status === "running") {
      $("status").textContent = `The forecast is ${job.status}.`;
      if (job.progress) $("progress").value = job.progress;
      else $("progress").removeAttribute("value");
      job = await api(`/v1/forecasts/${job.id}?wait=1`);
    }
  } finally {
    $("progress").hidden = $("cancel").hidden = true;
  }
  $("status").textContent = job.status === "cancelled" ? "The forecast was cancelled." : "";
  if (job.error) throw new Error(job.error.detail);
  if (job.result) await offerReport(job);
}

async function offerReport(job) {
  // A plain link cannot carry the key, so the report is fetched here and linked from memory.
  const path = `/v1/forecasts/${job.id}/report`;
  const html = await (await call(path)).text();
  URL.revokeObjectURL($("download").href);
  $("download").href = URL.createObjectURL(new Blob([html], { type: "text/html" }));
  $("download").download = `${job.request.stock}-${job.result.year}.html`;
  $("report").href = sessionStorage.getItem("key") ? $("download").href : path;
  const warnings = job.result.warnings.length ? " The report has warnings to read." : "";
  $("status").textContent = html.match(/<p class="lead">[^<]*/).map(plainText)[0] + warnings;
  $("links").hidden = false;
  $("report").focus();
}

const plainText = (html) => new DOMParser().parseFromString(html, "text/html").body.textContent;

onSubmit($("key-form"), async () => {
  sessionStorage.setItem("key", $("key").value.trim());
  await load();
  $("key-form").hidden = true;
  $("file").focus();
});
onSubmit($("upload-form"), preview);
onSubmit($("store-form"), store);
onSubmit($("forecast-form"), forecast);
$("file").addEventListener("change", () => $("questions").replaceChildren());
$("upload-form").addEventListener("input", () => ($("store-form").hidden = true));
$("stock-name").addEventListener("input", suggestId);
$("stock-id").addEventListener("input", noteExisting);
$("model").addEventListener("change", describeModel);
$("cancel").addEventListener("click", () => call(`/v1/forecasts/${runningJob}/cancel`, { method: "POST" }).catch(() => {}));

load().catch((error) => {
  if (error.problem?.status === 401) $("key").focus();
  else Object.assign($("no-stocks"), { hidden: false, textContent: error.message });
});

// Keeps a page up to date, and adds comforts. But for the chart, the pages work without scripts.

const POLL_MILLISECONDS = 1500;
const PAUSED = "Paused while in use";
const DOWN = "No connection";
const main = document.querySelector("main");
const status = document.querySelector("#status");
const usualStatus = status.textContent;
const dates = new Intl.DateTimeFormat(undefined, {
  month: "short", day: "numeric", hour: "2-digit", minute: "2-digit", second: "2-digit", hourCycle: "h23",
});

function decorate() {
  for (const time of main.querySelectorAll("time")) {
    time.title = time.textContent;
    time.textContent = dates.format(new Date(time.dateTime));
  }
  for (const listing of main.querySelectorAll("pre")) {
    listing.scrollTop = (listing.querySelector("ins, del")?.offsetTop ?? 0) - 80;
  }
}

/** New content would take away what the user is typing, choosing or selecting. */
function isInUse() {
  const edited = [...main.querySelectorAll("input")].some((box) => box.value !== box.defaultValue);
  const chosen = [...main.querySelectorAll("option")].some((one) => one.selected !== one.defaultSelected);
  // Whoever copies an empty page's command is waiting for what it brings.
  const selected = !getSelection().isCollapsed && !getSelection().anchorNode.parentElement?.closest(".empty");
  return edited || chosen || selected || main.querySelector("details[open], select:focus");
}

function replaceWith(fresh) {
  const focusable = () => [...main.querySelectorAll("a, button, input[id], select, summary, [tabindex]")];
  const key = (element) => element.id || element.getAttribute("href");
  const active = document.activeElement;
  const place = focusable().indexOf(active);
  const scrolled = [...main.querySelectorAll("pre")].map((pre) => [pre.scrollLeft, pre.scrollTop]);
  main.replaceChildren(...fresh.childNodes);
  main.dataset.revision = fresh.dataset.revision;
  decorate();
  main.querySelectorAll("pre").forEach((pre, n) => scrolled[n] && pre.scrollTo(...scrolled[n]));
  document.dispatchEvent(new Event("jextant:updated"));
  if (place >= 0) {
    const same = key(active) && focusable().find((element) => key(element) === key(active));
    (same || focusable()[place])?.focus({ preventScroll: true });
  }
}

// `fetch` refuses a relative URL on a page whose address holds a password.
const get = (path) => fetch(location.origin + path);

/** Returns the status to show. */
async function update() {
  const { revision } = await (await get(main.dataset.status)).json();
  if (revision === main.dataset.revision) return usualStatus;
  if (isInUse()) return PAUSED;
  const answer = await get(location.pathname + location.search);
  const fresh = new DOMParser().parseFromString(await answer.text(), "text/html").querySelector("main");
  if (isInUse()) return PAUSED;
  // An error's page has no revision, and is not asked for again until there is a new one.
  fresh.dataset.revision ||= revision;
  replaceWith(fresh);
  return usualStatus;
}

async function poll() {
  if (!document.hidden) {
    const text = await update().catch(() => DOWN);
    if (status.textContent !== text) status.textContent = text;
    status.classList.toggle("bad", text === DOWN);
    status.classList.toggle("warn", text === PAUSED);
  }
  setTimeout(poll, POLL_MILLISECONDS);
}

document.addEventListener("keydown", (event) => {
  const menu = main.querySelector("details[open]");
  const search = main.querySelector("#search");
  if (event.key === "Escape" && menu) {
    menu.open = false;
    menu.querySelector("summary").focus();
  } else if (event.key === "/" && search && event.target !== search) {
    event.preventDefault();
    search.focus();
    search.select();
  }
});

document.addEventListener("click", (event) => {
  const menu = main.querySelector("details[open]");
  if (menu && !menu.contains(event.target)) menu.open = false;
});

decorate();
if (main.dataset.revision) setTimeout(poll, POLL_MILLISECONDS);

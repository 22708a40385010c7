// The panels about prices.

import { $, action, clock, count, h, shortName, show, table } from "./dom.js";

const FAULTS = ["silent", "reject", "fade", "slow=1500ms"];
const kind = (fault) => fault.split("=")[0];

function change({ last, close }) {
  if (!last || !Number(close)) return null;
  const percent = (100 * (last - close)) / close;
  return h(percent < 0 ? "span.ask" : "span.bid", `${percent < 0 ? "−" : "+"}${Math.abs(percent).toFixed(2)}%`);
}

export function showClock(market) {
  if (!market) return show($("clock"), h("span.badge.rejected", "No connection"));
  show(
    $("clock"),
    h(market.paused ? "span.badge.halted" : "span.live", market.paused ? "Paused" : market.speed === 1 ? "Live" : `${market.speed}×`),
    h("time", `${clock(market.time, 0)} ET`),
    market.paused ? action("Play", ["play"]) : action("Pause", ["pause"]),
  );
}

export function showHeadline(listing) {
  if (!listing) return show($("headline"));
  const { symbol, state } = listing;
  const [label, verb] = { trading: ["Halt", "halt"], opening: ["Halt", "halt"], halted: ["Resume", "resume"] }[state] ?? ["Open", "open"];
  show(
    $("headline"),
    h("strong", symbol),
    h("span.last", listing.last ?? "–"),
    change(listing) ?? h("span"),
    h(`span.badge.${state}`, state),
    h("span.hint.rulebook", `${listing.rulebook} rules`),
    action(label, [verb, symbol]),
  );
}

export function showSymbols(symbols, chosen, filtered) {
  const rows = symbols.map((each) =>
    h(
      `tr.${each.symbol === chosen ? "chosen" : ""}`,
      { "data-key": each.symbol, "data-symbol": each.symbol },
      h(
        "td",
        h("button.link", { title: each.symbol }, shortName(each.symbol)),
        each.last ? h("span", each.last) : h("span.dim", each.bid && each.ask ? `${each.bid}–${each.ask}` : ""),
        each.state === "trading" ? change(each) : h("span.warn", each.state),
      ),
    ),
  );
  show($("symbols"), table([], rows, filtered ? "No symbol starts so." : "None yet. Type `symbol XYZ` below."));
}

function side(quote, name, nbbo) {
  const price = quote[name];
  return h(
    `button.side.${name}.${price && price === nbbo[name] ? "best" : ""}`,
    {
      "data-price": price,
      "data-side": name === "bid" ? "sell" : "buy",
      disabled: price ? null : "",
      "aria-label": `${quote.venue ?? "National"} ${name} ${price ?? "none"}`,
    },
    h("b", price ?? "–"),
    h("span", price ? count(quote[`${name}-qty`]) : `no ${name === "bid" ? "bid" : "offer"}`),
  );
}

function faultButton({ venue, faults }, fault) {
  const others = faults.filter((each) => kind(each) !== kind(fault));
  const on = others.length < faults.length;
  const script = (on ? ["clear", ...others] : [fault]).map((each) => `fault ${venue} ${each}`).join("\n");
  const label = `${kind(fault)} fault on ${venue}`;
  return h("button.small", { "data-run": script, "aria-pressed": on, "aria-label": label, title: label }, kind(fault));
}

function spread({ bid, ask }) {
  if (!bid || !ask) return "";
  const places = Math.max(...[bid, ask].map((price) => price.split(".")[1].length));
  if (Number(ask) > Number(bid)) return `spread ${(ask - bid).toFixed(places)}`;
  return h("span.warn", bid === ask ? "locked" : "crossed");
}

export function showQuotes(market, nbbo) {
  nbbo ??= { quotes: [] };
  const quoteOf = (venue) => nbbo.quotes.find((each) => each.venue === venue) ?? { venue };
  const card = (style, name, tag, quote, foot) =>
    h(`article.card.${style}`, { "data-key": `${style} ${name}` }, h("h2", name, tag), h("div.pair", side(quote, "bid", nbbo), side(quote, "ask", nbbo)), h("div.foot", foot));
  const at = (name) => nbbo.quotes.filter((each) => each[name] && each[name] === nbbo[name]).map((each) => each.venue).join(" ");
  show(
    $("quotes"),
    card("national", "NBBO", h("span.hint", spread(nbbo)), nbbo, [h("span.hint", at("bid")), h("span.hint", at("ask"))]),
    card("own", market.home, h("span.hint.home", "home"), quoteOf(market.home), h("span.hint", "Orders arrive here")),
    market.venues.map((each) =>
      card(
        "venue",
        each.venue,
        each["self-help"] ? h("span.badge.halted", "self-help") : h("span.hint", "away"),
        quoteOf(each.venue),
        each.link
          ? [h("span.hint", "FIX link"), h(each.link === "up" ? "span.badge.filled" : "span.badge.rejected", each.link)]
          : FAULTS.map((fault) => faultButton(each, fault)),
      ),
    ),
  );
}

export function showDepth(book) {
  const { bids = [], asks = [] } = book ?? {};
  const most = Math.max(...[...bids, ...asks].map((level) => level.qty));
  const cell = (level, name) =>
    level
      ? h(`td.level.${name}`, { share: level.qty / most, "data-price": level.price, "data-side": name === "bid" ? "sell" : "buy" }, h("div", h("span", count(level.qty)), h("b", level.price)))
      : h("td");
  const rows = Array.from({ length: Math.max(bids.length, asks.length) }, (_, row) => h("tr", cell(bids[row], "bid"), cell(asks[row], "ask")));
  show($("depth"), table([">Bids", "Offers"], rows, "No order is displayed."));
}

export function showTape(sales) {
  const rows = sales.slice(0, 60).map((sale, index) => {
    const move = sale.price - (sales[index + 1] ?? sale).price;
    const remark = sale.status !== "stands" ? sale.status : sale.exception !== "none" && sale.exception;
    return h(
      `tr.${sale.status}`,
      { "data-key": sale.id ?? `${sale.time} ${sale.venue} ${sale.price} ${sale.qty}` },
      h("td.dim", clock(sale.time, 0)),
      h(`td.num.${move > 0 ? "bid" : move < 0 ? "ask" : ""}`, sale.price),
      h("td.num", count(sale.qty)),
      h(sale.id ? "td.home" : "td.dim", { title: sale.id }, sale.venue, " ", remark && h("span.tag", remark)),
      h("td.num", sale.id && sale.status !== "busted" && action("Bust", ["bust", sale.id])),
    );
  });
  show($("tape"), table(["Time", ">Price", ">Size", "Venue", ""], rows, "No sale yet."));
}

export function showAuctions(auctions, now) {
  const rows = auctions.map((each) =>
    h(
      "li",
      { "data-key": each.order },
      h("div", h("span.badge.open", each.kind.toUpperCase()), h("b", shortName(each.symbol)), h("span.dim", `${((Date.parse(now) - Date.parse(each.time)) / 1000).toFixed(1)} s`)),
      h("div", h("span", [each.side, count(each.qty), each.price && `at ${each.price}`].filter(Boolean).join(" ")), h("button.link", { "data-order": each.order }, each.order)),
    ),
  );
  show($("auctions"), rows.length ? h("ul", rows) : h("p.empty", "None is running."));
}

// The panels about members: orders with their stories, and FIX sessions with their messages.

import { $, action, clock, count, h, shortName, show, table } from "./dom.js";

const ROUTINE = new Set(["logon", "logout", "logout received", "logout sent", "resending"]);
const IN_BRIEF = new Set(["11", "55", "54", "38", "44", "150", "32", "31", "30", "58"]);

export function showTabs(tab, connections) {
  const on = connections.filter((each) => each["logged-on"]).length;
  const button = (name, ...label) => h("button.tab", { "data-tab": name, "aria-pressed": name === tab }, label);
  show($("tabs"), button("orders", "Orders"), button("fix", "FIX connections", on > 0 && h("span.count", on)));
  $("list").classList.toggle("orders", tab === "orders");
  $("flow").hidden = tab !== "orders";
}

export function showOrders(orders, chosen) {
  const rows = orders.map((order) =>
    h(
      `tr.${order.order === chosen ? "chosen" : ""}`,
      { "data-key": order.order, "data-order": order.order },
      h("td.name", h("button.link", { title: order.order }, order.order)),
      h(order.side === "buy" ? "td.bid" : "td.ask", order.side),
      h("td.name", { title: order.symbol }, shortName(order.symbol)),
      h("td.num", count(order.qty)),
      h("td.num", { title: order.options.join(" ") }, order.price ?? "market"),
      h("td.num", count(order.filled)),
      h("td", h(`span.badge.${order.status}`, order.away ? `${count(order.away)} away` : order.status)),
      h("td.num", order.status === "open" && action("Cancel", ["cancel", order.order])),
    ),
  );
  const headings = ["Order", "Side", "Symbol", ">Qty", ">Price", ">Filled", "Status", ""];
  show($("list"), table(headings, rows, "No order yet. Send one from the ticket, or run: intermarket send buy 100 XYZ market"));
}

export function showStory(order) {
  show($("detail-title"), h("h2", "Order story"), order && h("span.hint", [order.order, order.member, order.avg && `average ${order.avg}`].filter(Boolean).join(" · ")));
  if (!order) return show($("detail"), h("p.empty", "Choose an order to see where it went, and why."));
  const told = new Set();
  const once = (rule) => rule && !told.has(rule) && told.add(rule) && h("p", rule);
  const steps = order.story.map((step) => h(`li.step-${step.event}`, h("time", clock(step.time, 0), h("span", clock(step.time, 6).slice(8))), h("div", step.text, once(step.rule))));
  const gone = "Its earlier steps are no longer in memory. `intermarket audit DIR --explain ORDER` has them all.";
  show($("detail"), h("ol.story", steps), !order.complete && h("p.empty", gone));
}

export function showConnections(connections, notices, chosen) {
  const rows = connections.map((each) =>
    h(
      `tr.${each.session === chosen ? "chosen" : ""}`,
      { "data-key": each.session, "data-session": each.session },
      h("td.name", h("button.link", each.member)),
      h("td", each.venue),
      h("td", `FIX ${each["fix-version"]}`),
      h("td", h(each["logged-on"] ? "span.badge.filled" : "span.badge", each["logged-on"] ? "logged on" : "off")),
      h("td.dim", each.peer ?? ""),
      h("td.num", count(each["next-in"])),
      h("td.num", count(each["next-out"])),
    ),
  );
  const refusals = notices
    .filter((each) => !ROUTINE.has(each.summary))
    .map((each) =>
      h(
        "tr",
        { "data-key": each.time, "data-session": each.session },
        h("td.dim", clock(each.time, 0)),
        h("td.name", each.session && decodeURIComponent(each.session.split("/")[1])),
        h("td.ask", each.summary),
        h("td.prose", each.text),
      ),
    );
  show(
    $("list"),
    table(["Member", "Venue", "Version", "State", "From", ">Next in", ">Next out"], rows, "No FIX client has logged on. Try: intermarket send buy 100 XYZ market"),
    refusals.length > 0 && table(["Time", "Member", "Notice", "Reason"], refusals),
  );
}

export function showMessages(session) {
  show($("detail-title"), h("h2", "Messages"), session && h("span.hint", `${session.member} at ${session.venue}, newest first`));
  if (!session) return show($("detail"), h("p.empty", "Choose a connection to read its messages."));
  const messages = session.messages.toReversed().map((message) => {
    const value = (tag) => message.fields.find((field) => field.tag === tag)?.value;
    const brief = message.fields.filter((field) => IN_BRIEF.has(field.tag)).map((field) => field.meaning || field.value);
    const fields = message.fields.map((field) =>
      h("tr", h("td.num.dim", field.tag), h("td", field.name), h("td.prose", field.value, " ", h("span.dim", field.meaning))),
    );
    return h(
      "details",
      { "data-key": `${message.time} ${message.direction} ${value("34")}` },
      h(
        "summary",
        h("time", clock(message.time)),
        h(message.direction === "in" ? "span.way.home" : "span.way.dim", message.direction),
        h("b", message.name),
        message.reject ? h("span.ask.prose", message.reject) : h("span.dim.brief", brief.join(" ")),
      ),
      h("table", h("tbody", fields)),
    );
  });
  show($("detail"), messages.length ? messages : h("p.empty", "No message since the server started."));
}

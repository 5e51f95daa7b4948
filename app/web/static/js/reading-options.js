// Where a file can be read in more than one way, the question that settles it.

import { element } from "./dom.js";

const ENCODING = {
  name: "encoding",
  label: "The text is in",
  choices: {
    cp950: "Traditional Chinese (Big5)",
    gbk: "Simplified Chinese (GBK)",
    cp932: "Japanese (Shift-JIS)",
    cp949: "Korean",
    cp1252: "Western European",
    cp1250: "Central European",
    cp1251: "Cyrillic",
    "utf-8": "Unicode (UTF-8)",
  },
};
const DATE_ORDER = {
  name: "date_order",
  label: "Dates are written",
  choices: { dmy: "Day, month, year", mdy: "Month, day, year", ymd: "Year, month, day" },
};
const DECIMAL_MARK = {
  name: "decimal_mark",
  label: "One and a half is written",
  choices: { point: "1.5", comma: "1,5" },
};
const START = { name: "start", label: "The plan starts at", type: "datetime-local" };
const TIME_ZONE = {
  name: "timezone",
  label: "The floor's time zone",
  choices: Object.fromEntries(["UTC", ...Intl.supportedValuesOf("timeZone")].map((zone) => [zone, zone])),
};

const QUESTIONS = [ENCODING, DATE_ORDER, DECIMAL_MARK, START, TIME_ZONE];
const SETTLED_BY = {
  ambiguous_encoding: [ENCODING],
  wrong_encoding: [ENCODING],
  assumed_encoding: [ENCODING],
  ambiguous_date: [DATE_ORDER],
  ambiguous_number: [DECIMAL_MARK],
  assumed_start: [START, TIME_ZONE],
};

/** Fields for what `faults` leave open and for the `answers` so far, which can be changed. Null if there are none. */
export function readingOptions(faults, answers, readAgain) {
  const open = faults.flatMap((fault) => SETTLED_BY[fault.code] ?? []);
  const asked = QUESTIONS.filter((question) => open.includes(question) || question.name in answers);
  if (!asked.length) return null;
  const controls = asked.map((question) => control(question, answers[question.name]));
  const fields = asked.map(({ label }, index) => element("label", {}, label, controls[index]));
  const onclick = () => {
    const given = controls.filter(({ value }) => value).map(({ name, value }) => [name, value]);
    readAgain(Object.fromEntries(given));
  };
  return [
    element("div", { class: "fields" }, fields),
    element("button", { type: "button", onclick }, "Read again"),
  ];
}

function control({ name, choices, type }, answer = "") {
  if (!choices) return element("input", { name, type, value: answer });
  const options = Object.entries({ "": "Choose…", ...choices });
  return element(
    "select",
    { name },
    options.map(([value, text]) => new Option(text, value, false, value === answer)),
  );
}

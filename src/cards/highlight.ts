import { highlightMark } from "micromark-extension-highlight-mark";

type Extension = ReturnType<typeof highlightMark>;
type Construct = Extract<NonNullable<Extension["text"]>[string], { tokenize: unknown }>;

const EQUALS = 61;
const CJK = /[\u2e80-\u9fff\uac00-\ud7af\uf900-\ufaff\uff01-\uffef]/;

// The parser's codes for a tab or a line end are negative.
const characterOf = (code: number | null) => (code === null || code < 0 ? " " : String.fromCharCode(code));

/** `==highlight==`, also in Chinese, Japanese and Korean, where no space stands between it and a bracket. */
export function highlight(): Extension {
  const extension = highlightMark();
  const construct = extension.text?.[EQUALS] as Construct;
  const tokenize: Construct["tokenize"] = function (effects, ok, nok) {
    const before = characterOf(this.previous);
    const widen: typeof ok = (code) => {
      const after = characterOf(code);
      const marks = this.events.at(-1)?.[1];
      if (marks && CJK.test(before + after)) {
        marks._open = /\S/.test(after);
        marks._close = /\S/.test(before);
      }
      return ok(code);
    };
    return construct.tokenize.call(this, effects, widen, nok);
  };
  return { ...extension, text: { [EQUALS]: { ...construct, tokenize } } };
}

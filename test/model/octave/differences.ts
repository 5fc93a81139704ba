// Where a line may differ from Octave. docs/scripts.md lists each kind.

const MASK = /\b(M|m|true|false)\b/;
const EMPTY = /\b[EeF]\b|\[\]|\{\}|''/;
const NOT_FINITE = /\b[fg]\b/;

/** Octave departs from MATLAB's documentation, which wins. */
const OCTAVE_DEPARTS = [
  // Underdetermined systems get the basic solution, and a defective matrix its true exponential.
  /\([rkmW]\) \\ | \/ \([cT]\)| \^ \(M\)/,
  // Complex numbers are ordered by their real parts.
  /\([Zz]\) <|<=? \([Zz]\)/,
  // MATLAB goes on along the next dimension, gives a row, and takes two arrays as two variables.
  /^diff\(\w, [23]\)|^cross\((c, [^c]|[^c], c)|^cov\([A-Za-z], [A-Za-z]/,
  // A singular value that equals the tolerance counts as zero. Q need not be symmetric.
  /^pinv\(-?(true|1|([\d.]+)), (true|1|\2)\)|^d?lyap\(\w, [ABKZM]\)/,
  // Reducing an empty dimension gives a value.
  /^(sum|prod|mean|dot|any|all|vecnorm)\(([EeF]|\[\])/,
  // A cell array gives an answer for each item. Rows are joined before they are stacked.
  /^(strcmpi?|isfield)\(.*(\b[CL]\b|\{\})|^\[.*(\b[CL]\b|\{\}).*;|^\[.*;.*(\b[CL]\b|\{\})/,
  // Repeated entries of a sparse matrix add up.
  /^sparse\([^,]+, [^,]+, [A-Za-z]/,
  // Deleting by one index leaves a row.
  /^x = \w; x\(([^,]*|\[1,1\])\) = \[\]/,
  /^(isa\(.*''|mat2str\(([EeF]|\[\])|cat\(3, \[\], [sR])/,
];

/** Octave fails on these, and their meaning is plain. Most are MATLAB's. */
const OCTAVE_LACKS = [
  /^(round|nthroot|c2d|d?lyap|repmat|tf|cov|median|ctrb|obsv)\(|^nchoosek\(c|'all'/,
  // A dimension past the last, and a colon for one.
  /^(circshift|diff|(\[~, x\] = )?sort)\(.*[3k]\)$|^x = \S+; x[({].*:.*[)}](\.\w+)? = r$/,
  // An empty part that does not fit is left out, and a struct may join a cell array.
  /^(\[|cat|horzcat|vertcat).*(\b[EeFsRL]\b|''|\{\})/,
  // [] becomes a struct or a cell array, and an index that covers its dimension counts as a colon.
  /^x = \[\]; x\(|\) = \[\]$/,
  // The last dimension may run past its size.
  /ind2sub/,
];

/** The kind of a difference that is listed, or else undefined. `theirs` is undefined where Octave fails. */
export function differenceOf(line, own, theirs) {
  const isEmpty = (value) => value?.dims.includes(0);
  if (theirs && OCTAVE_DEPARTS.some((pattern) => pattern.test(line))) return "as MATLAB documents";
  if (!theirs && OCTAVE_LACKS.some((pattern) => pattern.test(line)))
    return "accepted where Octave fails";
  if (!theirs && /^\[.*\b0\b/.test(line)) return "a 0 among blocks";
  if (MASK.test(line) && (!theirs || /^(trace|nchoosek)/.test(line))) return "a mask as numbers";
  if (isEmpty(own) && (isEmpty(theirs) || (!theirs && EMPTY.test(line))))
    return "the size of an empty result";
  if (
    theirs &&
    NOT_FINITE.test(line) &&
    /^(\[~, x\] = )?(max|min|any|all|angle|conv|obsv|ctrb)\(| \.\^ /.test(line)
  )
    return "NaN and Inf";
  return theirs && /^(num2str|int2str|mat2str)\((?!-?[\d.]+[,)])/.test(line)
    ? "the spacing of text"
    : undefined;
}

/** Each with MATLAB's value. */
export const AS_IN_MATLAB = String.raw`
[1 2] \ 2 => [0; 1]
[max([1 5; 7 2], [], 'all'), std([1 2; 3 6], 1, 'all')^2, 1 + 5i < 2, median([])] => [7 3.5 1 NaN]
A = [-1 2; 0 -3]; Q = [1 2i; 0 1]; X = lyap(A, Q); Y = dlyap(A/4, Q); x = [A*X + X*A' + Q, A*Y*A'/16 - Y + Q] => zeros(2, 4)
[nthroot(8, [1 3]), ind2sub([2 2], 7), sum(zeros(0, 2))] => [8 2 7 0 0]
x = [1 2; 3 4]; x(2) = [] => [1 2 4]
[zeros(0, 3), 1; 2, zeros(3, 0)] => [1; 2]
2^[1 1; 0 1] => [2, 2*log(2); 0 2]
ctrb([0 1i; 0 0], [0; 1]) => [0 1i; 1 0]
sprintf('%d', 1.5) => '1.500000e+00'
[any([0 NaN]), all([1 NaN])] => [false true]
diff([1 2 4; 3 5 9], 2) => [1 2]
cov([1 2 3], [1 3 5]) => [1 2; 2 4]
round(1234.567, 2) => 1234.57
[contains('abc', 'bc'), string(12) + "a" == "12a"] => [true true]
[a, b] = c2dm(0, 1, 1, 0, 0.5); x = [a b] => [1 0.5]
[a, b, u, v] = tf2ss([1 2], [1 3 5]); x = [a b; u v] => [-3 -5 1; 1 0 0; 1 2 0]`;

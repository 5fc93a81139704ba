import { styleTags, tags } from "@lezer/highlight";

export const highlighting = styleTags({
  "DeclarationWord dual": tags.definitionKeyword,
  "Goal SubjectTo bisect in CommandName": tags.keyword,
  "for parfor while if elseif else end break continue return": tags.controlKeyword,
  "switch case otherwise try catch function": tags.controlKeyword,
  LastIndex: tags.atom,
  Name: tags.variableName,
  "Declared/Name": tags.definition(tags.variableName),
  "Call/Name": tags.function(tags.variableName),
  CommandWord: tags.atom,
  Number: tags.number,
  String: tags.string,
  "Comment Continuation": tags.lineComment,
  BlockComment: tags.blockComment,
  "ArithOp TransposeOp": tags.arithmeticOperator,
  CompareOp: tags.compareOperator,
  LogicOp: tags.logicOperator,
  "=": tags.definitionOperator,
  "( )": tags.paren,
  "[ ]": tags.squareBracket,
  "{ }": tags.brace,
});

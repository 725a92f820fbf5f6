(* BSFfast.m: the bound-state part of the effective annihilation cross section.

   Written by bsffast (MIT licence; @@origin), an independent reproduction of
   Binder, Garny, Heisig and Lederer, arXiv:2512.23812. This is not the authors' code.
   Keep BSFfast.dat in the same folder. *)

BeginPackage["BSFfast`"];

BSFfastSigmavEffBSF::usage = "BSFfastSigmavEffBSF[model, \"Cut\" | \"Plat\" | alpha][m, x] gives the effective bound-state cross section in GeV^-2 at mass m in GeV and x = m/T. BSFfastSigmavEffBSF[model][m, x] uses the model's default scheme or coupling. m and x may be lists.";

BSFfastFunctionNames::usage = "BSFfastFunctionNames lists the models that BSFfastSigmavEffBSF can evaluate.";

BSFfastSigmavEffBSF::model = "Unknown model `1`.";
BSFfastSigmavEffBSF::scheme = "`1` is not a scheme of `2`. Running couplings take \"Cut\" or \"Plat\"; frozen ones take a number.";
BSFfastSigmavEffBSF::positive = "`1` must be positive and finite, got `2`.";
BSFfastSigmavEffBSF::fixed = "alpha must be `1` for `2`: its transitions break the rescaling law.";
BSFfastSigmavEffBSF::notable = "The table `1` was not exported.";
BSFfastSigmavEffBSF::data = "`1` is missing, truncated or from another export.";
BSFfastSigmavEffBSF::range = "`1` at m = `2` GeV, x = `3`: the result is beyond the range of a machine number.";
@@messages

Begin["`Private`"];

Clear[BSFfastSigmavEffBSF, canonical, entry, firstLine, dataLines, parsedLine, said, rule, suspectQ];

BSFfastFunctionNames = {@@function_names};

@@names

(* {kind, tables, default alpha, reference alpha, alpha_b/alpha, Log of the decay threshold,
    two thresholds of unitarity, default scheme} *)
@@models

(* Each rule of validity: {message, step of the margin after which it is said again, words around the factor} *)
@@rules

(* A table's first line holds its axes and limits; then comes one line for each mass. *)
@@tables

dataFile = FileNameJoin[{DirectoryName[ExpandFileName[$InputFileName]], "BSFfast.dat"}];

SetAttributes[fail, HoldFirst];
fail[message_] := (message; Throw[$Failed, failure]);

dataLines[] := Module[{lines = If[FileExistsQ[dataFile], ReadList[dataFile, String], {}]},
  If[Length[lines] != @@line_count || StringTake[StringTrim[Last[lines]], -1] =!= "}",
    fail[Message[BSFfastSigmavEffBSF::data, dataFile]]];
  dataLines[] = lines];

(* Lines are parsed when first needed. Row 0 is the header. *)
parsedLine[stem_, row_] := (
  If[!IntegerQ[firstLine[stem]], fail[Message[BSFfastSigmavEffBSF::notable, stem]]];
  parsedLine[stem, row] = N[ToExpression[dataLines[][[firstLine[stem] + row]]]]);

(* {cell, fraction, margins below and above the axis, cubic Hermite weights of value, slope, next value, next slope} *)
locate[axis_, at_] := Module[{cell = 1, left = Length[axis] - 1, half, width, t},
  While[left > 1,
    half = Quotient[left, 2];
    If[Sign[at - axis[[cell + half]]] >= 0, cell += half];
    left -= half];
  width = axis[[cell + 1]] - axis[[cell]];
  t = (at - axis[[cell]])/width;
  {cell, t, {axis[[2]] - @@edge_rounding - at, at - axis[[-2]] - @@edge_rounding},
   {1 - t t (3 - 2 t), width t (1 - t) (1 - t), t t (3 - 2 t), width t t (t - 1)}}];

(* Each node holds f = Log[sigma v], df/dLog[x], df/dLog[m] and the mixed derivative. *)
alongX[stem_, row_, offset_, {cell_, _, _, weights_}] :=
  Total[weights parsedLine[stem, row][[4 (cell - 1) + offset + {1, 2, 5, 6}]]];

between[values_, {cell_, t_, _, _}] := values[[cell]] + t (values[[cell + 1]] - values[[cell]]);

(* A margin is the Log of the factor by which a point lies beyond a rule's limit. *)
said[__] = 0;
judge[name_, margin_, {model_, m_, x_}] := If[margin > said[model, name],
  Replace[rule[name], {Hold[message_], step_, before_, after_} :> (
    said[model, name] = step (2^(Floor[Log[2, 1 + margin/step]] + 1) - 1);
    Message[message, model, m, x,
      If[before === "", "", before <> ToString[Round[100 Exp[Min[margin, 30]]]/100.] <> after]])]];

judgeTable[stem_, {hot_, cold_}, point : {model_, m_, x_}] := (
  judge["too_cold", cold, point];
  judge["too_hot", hot, point];
  If[-@@edge_rounding - Log[x] > hot, judge["relativistic", -@@edge_rounding - Log[x], point]];
  If[TrueQ[suspectQ[stem]] && said[stem] == 0,
    said[stem] = 1; Message[BSFfastSigmavEffBSF::suspecttable, model, m, x, ""]]);

judgeUnitarity[near_, above_, point_] :=
  If[above > 0, judge["unitarity_100", above, point], judge["unitarity_10", near, point]];

surface[stem_, point : {_, m_, x_}] := Module[{axes = parsedLine[stem, 0], inM, inX, beyond},
  inM = locate[axes[[1]], Log[m]];
  inX = locate[axes[[2]], Log[x]];
  beyond = Table[Log[x] - between[axes[[row]], inM], {row, 3, 7}];
  judge["truncated", beyond[[2]], point];
  judge["schemes_part", beyond[[1]], point];
  judge["strong_coupling", between[axes[[8]], inM], point];
  judgeUnitarity[beyond[[3]], beyond[[4]], point];
  judge["boson_limit", beyond[[5]], point];
  judge["too_heavy", inM[[3, 2]], point];
  judge["too_light", inM[[3, 1]], point];
  judgeTable[stem, inX[[3]], point];
  Total[inM[[4]] Flatten[Table[alongX[stem, inM[[1]] + side, offset, inX], {side, 0, 1}, {offset, 0, 2, 2}]]]];

curve[stem_, logX_, point_] := Module[{axes = parsedLine[stem, 0], inX},
  inX = locate[axes[[2]], logX];
  judge["truncated", logX - axes[[4, 1]], point];
  judgeTable[stem, inX[[3]], point];
  alongX[stem, 1, 0, inX] + 2 axes[[1, 1]]];

rescaled[{_, stems_, _, reference_, binding_, _, near_, above_, _}, alpha_, point : {_, m_, x_}] :=
  Module[{shift = 2 (Log[alpha] - Log[reference]), strength, logs, ratio, logValue},
    strength = Log[alpha] + @@unitarity_slope Log[x];
    judge["strong_coupling", Log[alpha binding/@@strongest_binding], point];
    judgeUnitarity[strength - near, strength - above, point];
    logs = Table[curve[stem, Log[x] + shift, point], {stem, stems}];
    logValue = First[logs];
    If[Length[stems] > 1,
      judge["top_mixture", 1, point];
      ratio = (@@top_mass/Max[m, @@top_mass])^2;
      logValue += Log[1 + Sqrt[1 - ratio] (1 + ratio/2) (Exp[Last[logs] - logValue] - 1)]];
    logValue + shift - 2 Log[m]];

positive[name_, value_] :=
  If[Head[N[value]] === Real && value > 0, N[value], fail[Message[BSFfastSigmavEffBSF::positive, name, value]]];

schemeIndex[name_, scheme_] := Switch[ToLowerCase[scheme],
  "cut" | "cutoff", 1,
  "plat" | "plateau", 2,
  _, fail[Message[BSFfastSigmavEffBSF::scheme, scheme, name]]];

logSigmaV[{"running", stems_, __, default_}, alpha_, point : {name_, _, _}] := (
  If[alpha =!= Automatic && !StringQ[alpha],
    positive["alpha", alpha];
    judge["alpha_ignored", 1, point]];
  surface[stems[[schemeIndex[name, If[StringQ[alpha], alpha, default]]]], point]);

logSigmaV[model : {"rescaled" | "fixed", _, default_, __}, alpha_, point : {name_, _, _}] := Module[{value},
  If[StringQ[alpha], fail[Message[BSFfastSigmavEffBSF::scheme, alpha, name]]];
  value = If[alpha === Automatic, N[default], positive["alpha", alpha]];
  If[First[model] === "fixed" && value != default, fail[Message[BSFfastSigmavEffBSF::fixed, default, name]]];
  rescaled[N[model], value, point]];

sigmaV[model_, alpha_, m_, x_] := Module[{name = If[StringQ[model], canonical[ToLowerCase[model]]], logValue},
  If[!StringQ[name], fail[Message[BSFfastSigmavEffBSF::model, model]]];
  logValue = logSigmaV[entry[name], alpha, {name, positive["m", m], positive["x", x]}];
  judge["closed_channel", entry[name][[6]] - @@edge_rounding - Log[N[m]], {name, N[m], N[x]}];
  If[Abs[logValue] >= @@largest_log, fail[Message[BSFfastSigmavEffBSF::range, name, m, x]]];
  Exp[logValue]];

(* Symbols stay unevaluated, so that Plot and NDSolve can fill them in later. *)
givenQ[value_] := NumericQ[value] || StringQ[value] || MatchQ[value, _DirectedInfinity | Indeterminate];

(* A frozen model without its coupling is the same function as with the default. *)
frozenQ[model_] := StringQ[canonical[ToLowerCase[model]]] && First[entry[canonical[ToLowerCase[model]]]] =!= "running";
BSFfastSigmavEffBSF[model_String] /; frozenQ[model] :=
  BSFfastSigmavEffBSF[model, N[entry[canonical[ToLowerCase[model]]][[3]]]];
BSFfastSigmavEffBSF[model_][m_, x_] := BSFfastSigmavEffBSF[model, Automatic][m, x];
BSFfastSigmavEffBSF[model_, alpha_][m_, x_] /; ListQ[m] || ListQ[x] :=
  Function[{mass, at}, BSFfastSigmavEffBSF[model, alpha][mass, at], Listable][m, x];
BSFfastSigmavEffBSF[model_, alpha_][m_?givenQ, x_?givenQ] /; alpha === Automatic || givenQ[alpha] :=
  Catch[sigmaV[model, alpha, m, x], failure];

End[];
EndPackage[];

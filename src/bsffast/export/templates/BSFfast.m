(* BSFfast.m: the bound-state part of the effective annihilation cross section.

   Written by bsffast (MIT licence; @@origin), an independent reproduction of
   Binder, Garny, Heisig and Lederer, arXiv:2512.23812. This is not the authors' code.
   Keep BSFfast.dat in the same folder. *)

BeginPackage["BSFfast`"];

BSFfastSigmavEffBSF::usage = "BSFfastSigmavEffBSF[model, \"Cut\" | \"Plat\" | alpha][m, x] gives the effective bound-state cross section in GeV^-2 at mass m in GeV and x = m/T. BSFfastSigmavEffBSF[model][m, x] uses the model's default scheme or coupling. m and x may be lists.";

BSFfastSigmavEffBSF::model = "Unknown model `1`.";
BSFfastSigmavEffBSF::scheme = "`1` is not a scheme of `2`. Running couplings take \"Cut\" or \"Plat\"; frozen ones take a number.";
BSFfastSigmavEffBSF::positive = "`1` must be positive and finite, got `2`.";
BSFfastSigmavEffBSF::fixed = "alpha must be `1` for `2`: its transitions break the rescaling law.";
BSFfastSigmavEffBSF::notable = "The table `1` was not exported.";
BSFfastSigmavEffBSF::data = "`1` is missing, truncated or from another export.";
BSFfastSigmavEffBSF::range = "`1` at m = `2` GeV, x = `3`: the result is beyond the range of a machine number.";
@@messages

Begin["`Private`"];

Clear[BSFfastSigmavEffBSF, canonical, entry, firstLine, dataLines, parsedLine, said];

@@names

(* {kind, tables, default alpha, reference alpha, alpha_b/alpha, unitarity fit applies, default scheme} *)
@@models

(* A table's first line holds its axes and limits; then comes one line for each mass. *)
@@tables

dataFile = FileNameJoin[{DirectoryName[ExpandFileName[$InputFileName]], "BSFfast.dat"}];

SetAttributes[{fail, once}, HoldFirst];
fail[message_] := (message; Throw[$Failed, failure]);
once[message_, key___] := If[!TrueQ[said[key]], said[key] = True; message];

dataLines[] := Module[{lines = If[FileExistsQ[dataFile], ReadList[dataFile, String], {}]},
  If[Length[lines] != @@line_count || StringTake[StringTrim[Last[lines]], -1] =!= "}",
    fail[Message[BSFfastSigmavEffBSF::data, dataFile]]];
  dataLines[] = lines];

(* Lines are parsed when first needed. Row 0 is the header. *)
parsedLine[stem_, row_] := (
  If[!IntegerQ[firstLine[stem]], fail[Message[BSFfastSigmavEffBSF::notable, stem]]];
  parsedLine[stem, row] = N[ToExpression[dataLines[][[firstLine[stem] + row]]]]);

(* {cell, fraction, outside, cubic Hermite weights of value, slope, next value, next slope} *)
locate[axis_, at_] := Module[{cell = 1, left = Length[axis] - 1, half, width, t},
  While[left > 1,
    half = Quotient[left, 2];
    If[Sign[at - axis[[cell + half]]] >= 0, cell += half];
    left -= half];
  width = axis[[cell + 1]] - axis[[cell]];
  t = (at - axis[[cell]])/width;
  {cell, t, at < axis[[2]] - @@edge_rounding || at > axis[[-2]] + @@edge_rounding,
   {1 - t t (3 - 2 t), width t (1 - t) (1 - t), t t (3 - 2 t), width t t (t - 1)}}];

(* Each node holds f = Log[sigma v], df/dLog[x], df/dLog[m] and the mixed derivative. *)
alongX[stem_, row_, offset_, {cell_, _, _, weights_}] :=
  Total[weights parsedLine[stem, row][[4 (cell - 1) + offset + {1, 2, 5, 6}]]];

between[values_, {cell_, t_, _, _}] := values[[cell]] + t (values[[cell + 1]] - values[[cell]]);

SetAttributes[caveat, HoldFirst];
caveat[name_, condition_, {model_, m_, x_}] := If[condition, once[Message[name, model, m, x], model, Hold[name]]];

surface[stem_, point : {_, m_, x_}] := Module[{axes = parsedLine[stem, 0], inM, inX},
  inM = locate[axes[[1]], Log[m]];
  inX = locate[axes[[2]], Log[x]];
  caveat[BSFfastSigmavEffBSF::extrapolated, inM[[3]] || inX[[3]], point];
  caveat[BSFfastSigmavEffBSF::schemespart, Log[x] > between[axes[[3]], inM], point];
  caveat[BSFfastSigmavEffBSF::truncated, Log[x] > between[axes[[4]], inM], point];
  Total[inM[[4]] Flatten[Table[alongX[stem, inM[[1]] + side, offset, inX], {side, 0, 1}, {offset, 0, 2, 2}]]]];

curve[stem_, logX_, point_] := Module[{axes = parsedLine[stem, 0], inX},
  inX = locate[axes[[2]], logX];
  caveat[BSFfastSigmavEffBSF::extrapolated, inX[[3]], point];
  caveat[BSFfastSigmavEffBSF::truncated, logX > axes[[4, 1]], point];
  alongX[stem, 1, 0, inX] + 2 axes[[1, 1]]];

rescaled[{_, stems_, _, reference_, binding_, unitarity_, _}, alpha_, point : {_, m_, x_}] :=
  Module[{shift = 2 (Log[alpha] - Log[reference]), strength, logs, ratio, logValue},
    logs = Table[curve[stem, Log[x] + shift, point], {stem, stems}];
    logValue = First[logs];
    If[Length[stems] > 1,
      ratio = (@@top_mass/Max[m, @@top_mass])^2;
      logValue += Log[1 + Sqrt[1 - ratio] (1 + ratio/2) (Exp[Last[logs] - logValue] - 1)]];
    strength = Log[alpha] + @@unitarity_slope Log[x];
    caveat[BSFfastSigmavEffBSF::topmixture, Length[stems] > 1, point];
    caveat[BSFfastSigmavEffBSF::extrapolated, Log[x] < -@@edge_rounding, point];
    caveat[BSFfastSigmavEffBSF::strongcoupling, alpha > @@strongest_binding/binding, point];
    caveat[BSFfastSigmavEffBSF::unitarity10, unitarity && @@unitarity_near < strength <= @@unitarity_above, point];
    caveat[BSFfastSigmavEffBSF::unitarity100, unitarity && strength > @@unitarity_above, point];
    logValue + shift - 2 Log[m]];

positive[name_, value_] :=
  If[Head[N[value]] === Real && value > 0, N[value], fail[Message[BSFfastSigmavEffBSF::positive, name, value]]];

schemeIndex[name_, scheme_] := Switch[ToLowerCase[scheme],
  "cut" | "cutoff", 1,
  "plat" | "plateau", 2,
  _, fail[Message[BSFfastSigmavEffBSF::scheme, scheme, name]]];

logSigmaV[{"running", stems_, _, _, _, _, default_}, alpha_, point : {name_, _, _}] := (
  If[alpha =!= Automatic && !StringQ[alpha],
    positive["alpha", alpha];
    caveat[BSFfastSigmavEffBSF::alphaignored, True, point]];
  surface[stems[[schemeIndex[name, If[StringQ[alpha], alpha, default]]]], point]);

logSigmaV[model : {"rescaled" | "fixed", _, default_, __}, alpha_, point : {name_, _, _}] := Module[{value},
  If[StringQ[alpha], fail[Message[BSFfastSigmavEffBSF::scheme, alpha, name]]];
  value = If[alpha === Automatic, N[default], positive["alpha", alpha]];
  If[First[model] === "fixed" && value != default, fail[Message[BSFfastSigmavEffBSF::fixed, default, name]]];
  rescaled[N[model], value, point]];

sigmaV[model_, alpha_, m_, x_] := Module[{name = If[StringQ[model], canonical[ToLowerCase[model]]], logValue},
  If[!StringQ[name], fail[Message[BSFfastSigmavEffBSF::model, model]]];
  logValue = logSigmaV[entry[name], alpha, {name, positive["m", m], positive["x", x]}];
  If[Abs[logValue] >= @@largest_log, fail[Message[BSFfastSigmavEffBSF::range, name, m, x]]];
  Exp[logValue]];

(* Symbols stay unevaluated, so that Plot and NDSolve can fill them in later. *)
givenQ[value_] := NumericQ[value] || StringQ[value] || MatchQ[value, _DirectedInfinity | Indeterminate];

BSFfastSigmavEffBSF[model_][m_, x_] := BSFfastSigmavEffBSF[model, Automatic][m, x];
BSFfastSigmavEffBSF[model_, alpha_][m_, x_] /; ListQ[m] || ListQ[x] :=
  Function[{mass, at}, BSFfastSigmavEffBSF[model, alpha][mass, at], Listable][m, x];
BSFfastSigmavEffBSF[model_, alpha_][m_?givenQ, x_?givenQ] /; alpha === Automatic || givenQ[alpha] :=
  Catch[sigmaV[model, alpha, m, x], failure];

End[];
EndPackage[];

// The syntax of HDDL, executions and deviations. Every decision is LL(1).
//
// lib/Frontend/Parser.cpp runs the loops of `definition` and `facts` itself and calls the rules
// below them. So it keeps no parse tree beyond one section or fact, and can go on after an error.
parser grammar HDDLParser;

options { tokenVocab = HDDLLexer; }

file : definition* EOF ;
definition : header (section | facts)* CLOSE ;
header : DEFINE kind=(DOMAIN | DOMAIN_SECTION | PROBLEM | EXECUTION | DEVIATIONS) name=NAME CLOSE ;

section
  : key=REQUIREMENTS_SECTION KEYWORD* CLOSE
  | key=(TYPES_SECTION | CONSTANTS_SECTION | OBJECTS_SECTION) names=typedNames CLOSE
  | key=PREDICATES_SECTION signatures+=signature* CLOSE
  | key=FUNCTIONS_SECTION (signatures+=signature (DASH results+=NAME)?)* CLOSE
  | key=(TASK_SECTION | METHOD_SECTION | ACTION_SECTION | DEVIATION_SECTION)
    name=NAME fields+=field* CLOSE
  | key=(HTN_SECTION | DISTURBANCE_SECTION | EVENT_SECTION) fields+=field* CLOSE
  | key=(DOMAIN_SECTION | DOMAIN | PROBLEM_SECTION | EXECUTED_SECTION) name=NAME CLOSE
  | key=GOAL_SECTION goal=formula? CLOSE
  | key=METRIC_SECTION name=NAME metric=expression CLOSE
  ;

facts : (INIT_SECTION | OBSERVED_SECTION only?) fact* CLOSE ;
only : ONLY names=nameList ;
fact
  : plain=atom
  | NOT negated=atom CLOSE
  | EQUALS valued=function value=expression CLOSE
  ;

// Fields come in any order. Which of them a section may have is checked after parsing.
field
  : key=PARAMETERS OPEN variables=typedVariables CLOSE
  | key=(TASK | AHEAD_OF) (task=call | number=NAME)
  | key=ACTION task=call
  | key=(PRECONDITION | CONSTRAINTS | WHILE | GOAL) condition=formula
  | key=EFFECT change=effect
  | key=(SUBTASKS | ORDERED_SUBTASKS) 
    ((OPEN | AND) (steps+=subtask | nothing)* CLOSE | steps+=subtask)
  | key=ORDERING ((OPEN | AND) (pairs+=ordering | nothing)* CLOSE | pairs+=ordering)
  | key=CAUSAL_LINKS links=link
  | key=AFTER position=NAME
  | key=OBJECTS names=nameList
  | key=UNORDERED
  ;

// `first` is the label when a call follows it, else the task.
subtask : first=taskHead (labelled=call | (args+=(NAME | VARIABLE) | DASH types+=type)*) CLOSE ;
ordering : (BEFORE labels+=NAME labels+=NAME+ | infix=taskHead (LESS labels+=NAME)+) CLOSE ;
nothing : (OPEN | AND) CLOSE ;
link : (OPEN | AND | NOT | HEAD) (parts+=link | NAME | VARIABLE)* CLOSE ;

// Generated models repeat the types of arguments, here and in atoms.
call : head=taskHead (args+=(NAME | VARIABLE) | DASH types+=type)* CLOSE ;

formula
  : op=OPEN CLOSE
  | op=(AND | OR) parts+=formula* CLOSE
  | op=NOT parts+=formula CLOSE
  | op=IMPLY parts+=formula parts+=formula CLOSE
  | op=(EXISTS | FORALL) OPEN variables=typedVariables CLOSE parts+=formula CLOSE
  | op=(EQUALS | BEFORE | COMPARISON) operands+=expression operands+=expression CLOSE
  | op=SORTOF args+=(NAME | VARIABLE) DASH sort=type CLOSE
  | plain=atom
  ;

effect
  : op=OPEN CLOSE
  | op=AND parts+=effect* CLOSE
  | op=NOT plain=atom CLOSE
  | op=FORALL OPEN variables=typedVariables CLOSE parts+=effect CLOSE
  | op=WHEN condition=formula parts+=effect CLOSE
  | op=INCREASE operands+=expression operands+=expression CLOSE
  // These words are not reserved, so this may be an atom. Only the declarations can tell.
  | op=UPDATE operands+=expression* CLOSE
  | head=plainHead (args+=(NAME | VARIABLE) | DASH types+=type)* CLOSE
  ;

// Or an object, as an operand of `=`.
expression
  : sign=DASH? bare=(NAME | NUMBER | VARIABLE)
  | (op=ARITHMETIC | OPEN op=DASH) operands+=expression+ CLOSE
  | plain=atom
  ;

atom : head=predicateHead (args+=(NAME | VARIABLE) | DASH types+=type)* CLOSE ;
// A function without arguments may go without parentheses.
function : bare=NAME | plain=atom ;
signature : head=predicateHead variables=typedVariables CLOSE ;

// A type applies to the names before it that have none yet.
typedNames : (names+=NAME | DASH types+=type)* ;
nameList : (OPEN | first=taskHead) rest=typedNames CLOSE ;
typedVariables : (names+=VARIABLE | DASH types+=type)* ;
type : names+=NAME | EITHER names+=NAME+ CLOSE ;

predicateHead : plainHead | UPDATE ;
plainHead : HEAD | DOMAIN | PROBLEM | EXECUTION | DEVIATIONS | EITHER ;
taskHead : predicateHead | OR | NOT | IMPLY | EXISTS | FORALL | WHEN | INCREASE | SORTOF ;

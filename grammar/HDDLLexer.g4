// The tokens of HDDL, executions and deviations.
//
// An opening parenthesis and the word after it are one token. That makes the parser LL(1), and it
// reserves a word only at the head of a list: an object may well be called `domain` or `and`.
//
// The tools scan with lib/Frontend/Scanner.cpp, which is many times faster than the lexer
// generated from this file. A unit test holds the two to the same tokens.
lexer grammar HDDLLexer;

DEFINE : Open D E F I N E ;
DOMAIN : Open D O M A I N ;
PROBLEM : Open P R O B L E M ;
EXECUTION : Open E X E C U T I O N ;
DEVIATIONS : Open D E V I A T I O N S ;
AND : Open A N D ;
OR : Open O R ;
NOT : Open N O T ;
IMPLY : Open I M P L Y ;
EXISTS : Open E X I S T S ;
FORALL : Open F O R A L L ;
WHEN : Open W H E N ;
INCREASE : Open I N C R E A S E ;
UPDATE : Open (A S S I G N | D E C R E A S E | S C A L E '-' (U P | D O W N)) ;
EITHER : Open E I T H E R ;
SORTOF : Open S O R T O F ;
EQUALS : Open '=' ;
BEFORE : Open '<' ;
COMPARISON : Open ('<=' | '>=' | '>') ;
ARITHMETIC : Open [+*/] ;
HEAD : Open Name ;

REQUIREMENTS_SECTION : Open ':' R E Q U I R E M E N T S ;
TYPES_SECTION : Open ':' T Y P E S ;
CONSTANTS_SECTION : Open ':' C O N S T A N T S ;
PREDICATES_SECTION : Open ':' P R E D I C A T E S ;
FUNCTIONS_SECTION : Open ':' F U N C T I O N S ;
TASK_SECTION : Open ':' T A S K ;
METHOD_SECTION : Open ':' M E T H O D ;
ACTION_SECTION : Open ':' A C T I O N ;
DOMAIN_SECTION : Open ':' D O M A I N ;
PROBLEM_SECTION : Open ':' P R O B L E M ;
OBJECTS_SECTION : Open ':' O B J E C T S ;
HTN_SECTION : Open ':' H T N ;
INIT_SECTION : Open ':' I N I T ;
GOAL_SECTION : Open ':' G O A L ;
METRIC_SECTION : Open ':' M E T R I C ;
EXECUTED_SECTION : Open ':' E X E C U T E D ;
DISTURBANCE_SECTION : Open ':' D I S T U R B A N C E ;
EVENT_SECTION
  : Open ':' ( F A I L E D | U N P L A N N E D | F O R B I D | A L L O W | C A N C E L
             | N E W '-' (O B J E C T S | T A S K | G O A L) )
  ;
OBSERVED_SECTION : Open ':' O B S E R V E D ;
DEVIATION_SECTION : Open ':' D E V I A T I O N ;
UNKNOWN_SECTION : Open ':' Name ;

PARAMETERS : ':' P A R A M E T E R S ;
TASK : ':' T A S K ;
PRECONDITION : ':' P R E C O N D I T I O N ;
EFFECT : ':' E F F E C T ;
SUBTASKS : ':' S U B T A S K S | ':' T A S K S ;
ORDERED_SUBTASKS : ':' O R D E R E D '-' S U B T A S K S | ':' O R D E R E D '-' T A S K S ;
ORDERING : ':' O R D E R I N G | ':' O R D E R ;
CONSTRAINTS : ':' C O N S T R A I N T S ;
CAUSAL_LINKS : ':' C A U S A L '-'? L I N K S ;
AFTER : ':' A F T E R ;
ACTION : ':' A C T I O N ;
WHILE : ':' W H I L E ;
OBJECTS : ':' O B J E C T S ;
AHEAD_OF : ':' B E F O R E ;
UNORDERED : ':' U N O R D E R E D ;
GOAL : ':' G O A L ;
ONLY : ':' O N L Y ;
KEYWORD : ':' Name ;

OPEN : '(' ;
CLOSE : ')' ;
DASH : '-' ;
LESS : '<' ;
VARIABLE : '?' Name ;
NAME : Name ; // Most numbers too.
NUMBER : ('+' | '.' | '+.') [0-9] NamePart* ;
BLANK : (Space | Comment) -> skip ;
STRAY : . ;

fragment Open : '(' (Space | Comment '\n')* ;
fragment Space : [ \t\n\r\f\u000B] ;
fragment Comment : ';' ~[\n]* ;
fragment Name : NameStart NamePart* ;
fragment NamePart : NameStart | [\-.+|@/'!*&%$#~^] ;
fragment NameStart : [a-zA-Z0-9_] | ~[\u0000-\u007F] ;

fragment A : [aA] ;
fragment B : [bB] ;
fragment C : [cC] ;
fragment D : [dD] ;
fragment E : [eE] ;
fragment F : [fF] ;
fragment G : [gG] ;
fragment H : [hH] ;
fragment I : [iI] ;
fragment J : [jJ] ;
fragment K : [kK] ;
fragment L : [lL] ;
fragment M : [mM] ;
fragment N : [nN] ;
fragment O : [oO] ;
fragment P : [pP] ;
fragment Q : [qQ] ;
fragment R : [rR] ;
fragment S : [sS] ;
fragment T : [tT] ;
fragment U : [uU] ;
fragment V : [vV] ;
fragment W : [wW] ;
fragment X : [xX] ;
fragment Y : [yY] ;

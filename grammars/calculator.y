/* A Bison source file. Only its rules are read; the actions are skipped. */
%token NUMBER
%%
sum     : product            { $$ = $1; }
        | sum '+' product    { $$ = $1 + $3; }
        ;
product : NUMBER
        | product '*' NUMBER { $$ = $1 * $3; }
        ;

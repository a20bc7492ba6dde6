-module(greeter).
-export([hello/1]).
-vsn([1]).

hello(nobody) -> silence;
hello(Name) -> io:format("Hello, ~s!~n", [Name]).

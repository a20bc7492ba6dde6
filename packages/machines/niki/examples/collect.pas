program collect;
{ Sweeps a room from its top left corner, and picks up every ball. }

procedure take_all;
begin
  while ball_on_place do take
end;

procedure sweep_row;
begin
  take_all;
  while front_free do begin move; take_all end
end;

begin
  while not east do turn_left;
  repeat
    sweep_row;
    turn_left; turn_left;
    while front_free do move;
    turn_left;
    if not front_free then stop;
    move;
    turn_left
  until false
end.

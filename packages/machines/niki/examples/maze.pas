program maze;
{ Keeps its right hand on the wall until it finds the ball at the way out. }

procedure drehe_rechts;
begin
  drehe_links; drehe_links; drehe_links
end;

begin
  while not platz_belegt do
  begin
    if rechts_frei then
      drehe_rechts
    else
      while not vorne_frei do drehe_links;
    vor
  end;
  nimm_auf
end.

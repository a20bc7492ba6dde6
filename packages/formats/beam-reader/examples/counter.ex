defmodule Counter do
  @moduledoc "Counts upwards."

  @doc "The number after `count`."
  @doc since: "1.0.0"
  def next(count), do: count + 1
end

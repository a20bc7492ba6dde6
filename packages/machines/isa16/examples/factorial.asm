var result
      mov R1 $7
      mov R2 $1
      mov R3 $1
loop: mul R2 R2 R1
      st R2 result
      sub R1 R1 R3
      cmp R1 R3
      jgt loop
      hlt

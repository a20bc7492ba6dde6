; Counts down from 3. The pool, the limits, the frames and the bootstrap table are computed.
.class public Countdown

.method public static main ([Ljava/lang/String;)V
  iconst_3
  istore_1
loop:
  iload_1
  invokestatic Countdown say (I)V
  iinc 1 -1
  iload_1
  ifge loop
  return
.end method

.method private static say (I)V
  getstatic java/lang/System out Ljava/io/PrintStream;
  iload_0
  lookupswitch
    0: go
    default: number
go:
  ldc "Liftoff"
  goto print
number:
  iload_0
  invokedynamic concat (I)Ljava/lang/String; {
    invokeStatic java/lang/invoke/StringConcatFactory makeConcatWithConstants
    (Ljava/lang/invoke/MethodHandles$Lookup;Ljava/lang/String;Ljava/lang/invoke/MethodType;Ljava/lang/String;[Ljava/lang/Object;)Ljava/lang/invoke/CallSite;
    "T minus \u0001"
  }
print:
  invokevirtual java/io/PrintStream println (Ljava/lang/String;)V
  return
.end method

.syntax 1
.version 61 0
.class public super Rich
.super java/lang/Object

.field table Ljava/util/Map;
  .signature Ljava/util/Map<Ljava/lang/String;[I>;
  .typeannotation invisible field path { typeArgument 1 array } LUse; { value = int 4 }
.end field

.method public <init> ()V
  .code stack 1 locals 1 checksum 0xd0ef6ae2
  L0:
    .line 10
    aload_0
    invokespecial java/lang/Object <init> ()V
    return
  Lend:
    .var 0 is this LRich; from L0 to Lend
    .vartype 0 is this LRich<TT;>; from L0 to Lend
  .end code
.end method

.method static pick (Ljava/lang/String;)I
  .code stack 3 locals 1 checksum 0x4e316777
  L0:
    .line 27
    aload_0
    invokevirtual java/lang/String length ()I
    tableswitch
      1: L32
      2: L35
      3: L38
      default: L41
  L32:
    .line 28
    .frame same
    bipush 10
    ireturn
  L35:
    .line 29
    .frame same
    bipush 20
    ireturn
  L38:
    .line 30
    .frame same
    bipush 30
    ireturn
  L41:
    .line 31
    .frame same
    new java/lang/Exception
    dup
    aload_0
  L46:
    checkcast java/lang/String
    invokespecial java/lang/Exception <init> (Ljava/lang/String;)V
    athrow
  Lend:
    .var 0 is word Ljava/lang/String; from L0 to Lend
    .attribute StackMapTable
    .typeannotation invisible new L41 LUse; { value = int 6 }
    .typeannotation invisible cast L46 0 LUse; { value = int 7 }
  .end code
  .throws java/lang/Exception
  .parameter final word
  .typeannotation invisible throws 0 LUse; { value = int 5 }
  .parameterannotations visible { LRich$Note; }
.end method

.method public static main ([Ljava/lang/String;)V
  .code stack 4 locals 5 checksum 0xb5805d00
  L0:
    .line 36
    invokedynamic apply ()Ljava/util/function/IntFunction; B0
    astore_1
  L6:
    .line 37
    ldc "a"
    ldc "abc"
    ldc "long"
    invokestatic InterfaceMethod java/util/List of (Ljava/lang/Object;Ljava/lang/Object;Ljava/lang/Object;)Ljava/util/List;
    invokeinterface java/util/List iterator ()Ljava/util/Iterator;
    astore_2
  L21:
    .frame append { object java/util/function/IntFunction object java/util/Iterator }
    aload_2
    invokeinterface java/util/Iterator hasNext ()Z
    ifeq L90
    aload_2
    invokeinterface java/util/Iterator next ()Ljava/lang/Object;
    checkcast java/lang/String
    astore_3
  L40:
    .line 39
    getstatic java/lang/System out Ljava/io/PrintStream;
    aload_1
    aload_3
    invokestatic Rich pick (Ljava/lang/String;)I
    invokeinterface java/util/function/IntFunction apply (I)Ljava/lang/Object;
    invokevirtual java/io/PrintStream println (Ljava/lang/Object;)V
  L56:
    .line 42
    goto L87
  L59:
    .line 40
    .frame full { object [Ljava/lang/String; object java/util/function/IntFunction object java/util/Iterator object java/lang/String } { object java/lang/Exception }
    astore 4
  L61:
    .line 41
    getstatic java/lang/System out Ljava/io/PrintStream;
    aload 4
    invokevirtual java/lang/Exception getMessage ()Ljava/lang/String;
    aload 4
    invokevirtual java/lang/Exception getStackTrace ()[Ljava/lang/StackTraceElement;
    iconst_0
    aaload
    invokevirtual java/lang/StackTraceElement getLineNumber ()I
    invokedynamic makeConcatWithConstants (Ljava/lang/String;I)Ljava/lang/String; B1
    invokevirtual java/io/PrintStream println (Ljava/lang/String;)V
  L87:
    .line 43
    .frame chop 1
    goto L21
  L90:
    .line 44
    .frame chop 1
    return
  Lend:
    .catch java/lang/Exception from L40 to L56 using L59
    .var 4 is error Ljava/lang/Exception; from L61 to L87
    .var 3 is word Ljava/lang/String; from L40 to L87
    .var 0 is args [Ljava/lang/String; from L0 to Lend
    .var 1 is make Ljava/util/function/IntFunction; from L6 to Lend
    .vartype 1 is make Ljava/util/function/IntFunction<LRich$Shape;>; from L6 to Lend
    .attribute StackMapTable
    .typeannotation invisible localVariable { 1 from L6 to Lend } LUse; { value = int 8 }
  .end code
  .parameter args
.end method

.signature <T:Ljava/lang/Number;>Ljava/lang/Object;
.source Rich.java
.typeannotation invisible supertype 65535 LUse; { value = int 3 }
.typeannotation invisible classTypeParameter 0 LUse; { value = int 1 }
.typeannotation invisible classTypeParameterBound 0 0 LUse; { value = int 2 }
.nestmember Rich$Square
.nestmember Rich$Shape
.nestmember Rich$Note
.bootstrap B0 invokeStatic java/lang/invoke/LambdaMetafactory metafactory (Ljava/lang/invoke/MethodHandles$Lookup;Ljava/lang/String;Ljava/lang/invoke/MethodType;Ljava/lang/invoke/MethodType;Ljava/lang/invoke/MethodHandle;Ljava/lang/invoke/MethodType;)Ljava/lang/invoke/CallSite; MethodType (I)Ljava/lang/Object; MethodHandle newInvokeSpecial Rich$Square <init> (I)V MethodType (I)LRich$Shape;
.bootstrap B1 invokeStatic java/lang/invoke/StringConcatFactory makeConcatWithConstants (Ljava/lang/invoke/MethodHandles$Lookup;Ljava/lang/String;Ljava/lang/invoke/MethodType;Ljava/lang/String;[Ljava/lang/Object;)Ljava/lang/invoke/CallSite; "\u0001 at \u0001"
.inner static final Rich$Square Rich Square
.inner static interface abstract Rich$Shape Rich Shape
.inner static interface abstract annotation Rich$Note Rich Note
.inner public static final java/lang/invoke/MethodHandles$Lookup java/lang/invoke/MethodHandles Lookup

; These lines only keep the order of the pool. Edit a constant above, where it is used.
.const #1 = Methodref #2 #3
.const #2 = Class #4
.const #3 = NameAndType #5 #6
.const #4 = Utf8 "java/lang/Object"
.const #5 = Utf8 "<init>"
.const #6 = Utf8 "()V"
.const #7 = Methodref #8 #9
.const #8 = Class #10
.const #9 = NameAndType #11 #12
.const #10 = Utf8 "java/lang/String"
.const #11 = Utf8 "length"
.const #12 = Utf8 "()I"
.const #13 = Class #14
.const #14 = Utf8 "java/lang/Exception"
.const #15 = Methodref #13 #16
.const #16 = NameAndType #5 #17
.const #17 = Utf8 "(Ljava/lang/String;)V"
.const #18 = InvokeDynamic B0 #19
.const #19 = NameAndType #20 #21
.const #20 = Utf8 "apply"
.const #21 = Utf8 "()Ljava/util/function/IntFunction;"
.const #22 = String #23
.const #23 = Utf8 "a"
.const #24 = String #25
.const #25 = Utf8 "abc"
.const #26 = String #27
.const #27 = Utf8 "long"
.const #28 = InterfaceMethodref #29 #30
.const #29 = Class #31
.const #30 = NameAndType #32 #33
.const #31 = Utf8 "java/util/List"
.const #32 = Utf8 "of"
.const #33 = Utf8 "(Ljava/lang/Object;Ljava/lang/Object;Ljava/lang/Object;)Ljava/util/List;"
.const #34 = InterfaceMethodref #29 #35
.const #35 = NameAndType #36 #37
.const #36 = Utf8 "iterator"
.const #37 = Utf8 "()Ljava/util/Iterator;"
.const #38 = InterfaceMethodref #39 #40
.const #39 = Class #41
.const #40 = NameAndType #42 #43
.const #41 = Utf8 "java/util/Iterator"
.const #42 = Utf8 "hasNext"
.const #43 = Utf8 "()Z"
.const #44 = InterfaceMethodref #39 #45
.const #45 = NameAndType #46 #47
.const #46 = Utf8 "next"
.const #47 = Utf8 "()Ljava/lang/Object;"
.const #48 = Fieldref #49 #50
.const #49 = Class #51
.const #50 = NameAndType #52 #53
.const #51 = Utf8 "java/lang/System"
.const #52 = Utf8 "out"
.const #53 = Utf8 "Ljava/io/PrintStream;"
.const #54 = Methodref #55 #56
.const #55 = Class #57
.const #56 = NameAndType #58 #59
.const #57 = Utf8 "Rich"
.const #58 = Utf8 "pick"
.const #59 = Utf8 "(Ljava/lang/String;)I"
.const #60 = InterfaceMethodref #61 #62
.const #61 = Class #63
.const #62 = NameAndType #20 #64
.const #63 = Utf8 "java/util/function/IntFunction"
.const #64 = Utf8 "(I)Ljava/lang/Object;"
.const #65 = Methodref #66 #67
.const #66 = Class #68
.const #67 = NameAndType #69 #70
.const #68 = Utf8 "java/io/PrintStream"
.const #69 = Utf8 "println"
.const #70 = Utf8 "(Ljava/lang/Object;)V"
.const #71 = Methodref #13 #72
.const #72 = NameAndType #73 #74
.const #73 = Utf8 "getMessage"
.const #74 = Utf8 "()Ljava/lang/String;"
.const #75 = Methodref #13 #76
.const #76 = NameAndType #77 #78
.const #77 = Utf8 "getStackTrace"
.const #78 = Utf8 "()[Ljava/lang/StackTraceElement;"
.const #79 = Methodref #80 #81
.const #80 = Class #82
.const #81 = NameAndType #83 #12
.const #82 = Utf8 "java/lang/StackTraceElement"
.const #83 = Utf8 "getLineNumber"
.const #84 = InvokeDynamic B1 #85
.const #85 = NameAndType #86 #87
.const #86 = Utf8 "makeConcatWithConstants"
.const #87 = Utf8 "(Ljava/lang/String;I)Ljava/lang/String;"
.const #88 = Methodref #66 #89
.const #89 = NameAndType #69 #17
.const #90 = Utf8 "table"
.const #91 = Utf8 "Ljava/util/Map;"
.const #92 = Utf8 "Signature"
.const #93 = Utf8 "Ljava/util/Map<Ljava/lang/String;[I>;"
.const #94 = Utf8 "RuntimeInvisibleTypeAnnotations"
.const #95 = Utf8 "LUse;"
.const #96 = Utf8 "value"
.const #97 = Integer 4
.const #98 = Utf8 "Code"
.const #99 = Utf8 "LineNumberTable"
.const #100 = Utf8 "LocalVariableTable"
.const #101 = Utf8 "this"
.const #102 = Utf8 "LRich;"
.const #103 = Utf8 "LocalVariableTypeTable"
.const #104 = Utf8 "LRich<TT;>;"
.const #105 = Utf8 "word"
.const #106 = Utf8 "Ljava/lang/String;"
.const #107 = Utf8 "StackMapTable"
.const #108 = Integer 6
.const #109 = Integer 7
.const #110 = Utf8 "Exceptions"
.const #111 = Utf8 "MethodParameters"
.const #112 = Integer 5
.const #113 = Utf8 "RuntimeVisibleParameterAnnotations"
.const #114 = Utf8 "LRich$Note;"
.const #115 = Utf8 "main"
.const #116 = Utf8 "([Ljava/lang/String;)V"
.const #117 = Utf8 "error"
.const #118 = Utf8 "Ljava/lang/Exception;"
.const #119 = Utf8 "args"
.const #120 = Utf8 "[Ljava/lang/String;"
.const #121 = Utf8 "make"
.const #122 = Utf8 "Ljava/util/function/IntFunction;"
.const #123 = Utf8 "Ljava/util/function/IntFunction<LRich$Shape;>;"
.const #124 = Class #120
.const #125 = Integer 8
.const #126 = Utf8 "<T:Ljava/lang/Number;>Ljava/lang/Object;"
.const #127 = Utf8 "SourceFile"
.const #128 = Utf8 "Rich.java"
.const #129 = Integer 3
.const #130 = Integer 1
.const #131 = Integer 2
.const #132 = Utf8 "NestMembers"
.const #133 = Class #134
.const #134 = Utf8 "Rich$Square"
.const #135 = Class #136
.const #136 = Utf8 "Rich$Shape"
.const #137 = Class #138
.const #138 = Utf8 "Rich$Note"
.const #139 = Utf8 "BootstrapMethods"
.const #140 = MethodHandle invokeStatic #141
.const #141 = Methodref #142 #143
.const #142 = Class #144
.const #143 = NameAndType #145 #146
.const #144 = Utf8 "java/lang/invoke/LambdaMetafactory"
.const #145 = Utf8 "metafactory"
.const #146 = Utf8 "(Ljava/lang/invoke/MethodHandles$Lookup;Ljava/lang/String;Ljava/lang/invoke/MethodType;Ljava/lang/invoke/MethodType;Ljava/lang/invoke/MethodHandle;Ljava/lang/invoke/MethodType;)Ljava/lang/invoke/CallSite;"
.const #147 = MethodType #64
.const #148 = MethodHandle newInvokeSpecial #149
.const #149 = Methodref #133 #150
.const #150 = NameAndType #5 #151
.const #151 = Utf8 "(I)V"
.const #152 = MethodType #153
.const #153 = Utf8 "(I)LRich$Shape;"
.const #154 = MethodHandle invokeStatic #155
.const #155 = Methodref #156 #157
.const #156 = Class #158
.const #157 = NameAndType #86 #159
.const #158 = Utf8 "java/lang/invoke/StringConcatFactory"
.const #159 = Utf8 "(Ljava/lang/invoke/MethodHandles$Lookup;Ljava/lang/String;Ljava/lang/invoke/MethodType;Ljava/lang/String;[Ljava/lang/Object;)Ljava/lang/invoke/CallSite;"
.const #160 = String #161
.const #161 = Utf8 "\u0001 at \u0001"
.const #162 = Utf8 "InnerClasses"
.const #163 = Utf8 "Square"
.const #164 = Utf8 "Shape"
.const #165 = Utf8 "Note"
.const #166 = Class #167
.const #167 = Utf8 "java/lang/invoke/MethodHandles$Lookup"
.const #168 = Class #169
.const #169 = Utf8 "java/lang/invoke/MethodHandles"
.const #170 = Utf8 "Lookup"

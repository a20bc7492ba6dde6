// Writes a program's result to out.txt.
void Report(long result) {
  byte file;
  unsigned int written;
  string text = NumToStr(result);
  CreateFile("out.txt", 20, file);
  WriteString(file, text, written);
  CloseFile(file);
}

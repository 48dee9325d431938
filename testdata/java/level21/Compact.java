int limit = 3;

//@ ensures \result == limit;
int okField() { return limit; }

//@ ensures \result == 1;
int okImplicitImport() { List<String> l = new ArrayList<>(); l.add("a"); return l.size(); }

//@ ensures \result == 3;
int badField() { return limit; }

void main() {}

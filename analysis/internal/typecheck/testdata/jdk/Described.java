import module java.base;

class Described {
    void calls(int[] numbers, Object unknown, ArrayList<String> list) {
        System.arraycopy(numbers, 0, numbers, 1, 2); // IS «System.arraycopy(numbers, 0, numbers, 1, 2)» "void, by System.arraycopy(int[], int, int[], int, int)"
        System.arraycopy(unknown, 0, numbers, 1, 2); // IS «System.arraycopy(unknown, 0, numbers, 1, 2)» "void, by System.arraycopy(Object, int, Object, int, int)"
        System.arraycopy(numbers, 'a', numbers, 1, 2); // IS «'a'» "char = 97 to int"
        LocalDate.now().isAfter(null); // IS «LocalDate.now()» "LocalDate, by LocalDate.now()"
        //@ assert list.size == list.size(); // IS «list.size» "int, field of Collection"
    }
}

class Account {
    int balance, limit;
    //@ invariant 0 <= balance <= limit;

    //@ requires 0 <= amount;
    //@ assignable balance;
    //@ ensures \result == (\old(balance) + amount <= limit);
    //@ ensures balance == \old(balance) + (\result ? amount : 0);
    boolean deposit(int amount) {
        if (amount > limit - balance) return false;
        balance += amount;
        return true;
    }

    //@ requires 0 <= wanted;
    //@ assignable balance;
    //@ ensures 0 <= \result <= wanted && balance == \old(balance) - \result;
    int withdraw(int wanted) {
        int paid = wanted < balance ? wanted : balance;
        balance -= paid;
        return paid;
    }
}

(* Two masses on springs, with a force on the second. *)
m1 = 2; m2 = 1/2; k = 4; c = 1/10;
a = {{0, 0, 1, 0}, {0, 0, 0, 1}, {-2 k/m1, k/m1, -c/m1, 0}, {k/m2, -k/m2, 0, 0}};
b = {{0}, {0}, {0}, {1/m2}};

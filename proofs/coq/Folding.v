(* The upper bound. Folding a block in half costs two nonnegative rank-one terms. *)
From Coq Require Import Arith Reals Lra Lia.
From Ngon Require Import Statements Finite Slack.

(* Rows 0 .. l and columns 0 .. l-1 of the slack matrix have a nonnegative factorization of size r. *)
Definition block (n l r : nat) : Prop := exists U V : matrix,
  (forall i t, i <= l -> (0 <= U i t)%R) /\ (forall t j, j < l -> (0 <= V t j)%R) /\
  (forall i j, i <= l -> j < l -> sum r (fun t => U i t * V t j)%R = slack n i j).

Lemma base_block n l r : l <= n -> l <= r -> block n l r.
Proof.
  intros. exists (fun i t => if t <? l then slack n i t else 0%R), (fun t j => delta j t).
  repeat split.
  - intros i t ?. destruct (Nat.ltb_spec t l); [apply slack_nonneg; lia|lra].
  - intros t j ?. unfold delta. destruct (j =? t); lra.
  - intros i j ? ?. rewrite sum_delta by lia. destruct (Nat.ltb_spec j l); [auto|lia].
Qed.

Definition fold_row (l i : nat) : nat := Nat.min i (l - i).
Definition fold_column (l j : nat) : nat := Nat.min j (l - 1 - j).

(* Subtraction stops at 0, so this is the sine of the positive part of p - q. *)
Definition excess (n p q : nat) : R := sin (INR (p - q) * theta n).

Lemma excess_zero n p q : p <= q -> excess n p q = 0%R.
Proof. intros. unfold excess. replace (p - q) with 0 by lia. simpl. rewrite Rmult_0_l. apply sin_0. Qed.

Lemma reflect_one c x y u v : (cos u = cos (x + y) -> cos v = cos (x - y) ->
  c - cos u = c - cos v + 2 * sin x * sin y)%R.
Proof. intros -> ->. rewrite cos_plus, cos_minus. ring. Qed.

Ltac same_cosine := first [f_equal; ring | rewrite <- cos_neg; f_equal; ring].
Ltac to_reals := repeat first [rewrite minus_INR by lia | rewrite plus_INR | rewrite mult_INR]; simpl INR.

Lemma folding_identity n l i j : i <= l -> j < l ->
  slack n i j = (slack n (fold_row l i) (fold_column l j)
    + 2 * excess n (2 * i) l * excess n l (2 * j + 1) + 2 * excess n l (2 * i) * excess n (2 * j + 1) l)%R.
Proof.
  intros. unfold fold_row, fold_column, slack. fold (theta n).
  destruct (le_lt_dec (2 * i) l);
    [rewrite (Nat.min_l i), (excess_zero n (2 * i) l) by lia
    |rewrite (Nat.min_r i), (excess_zero n l (2 * i)) by lia];
  (destruct (le_lt_dec (2 * j + 1) l);
    [rewrite (Nat.min_l j), (excess_zero n (2 * j + 1) l) by lia
    |rewrite (Nat.min_r j), (excess_zero n l (2 * j + 1)) by lia]);
  rewrite ?Rmult_0_r, ?Rmult_0_l, ?Rplus_0_r; unfold excess; to_reals.
  - reflexivity.
  - apply reflect_one; same_cosine.
  - apply reflect_one; same_cosine.
  - f_equal. same_cosine.
Qed.

Lemma unfold_block n l h r : 0 < n -> l <= n -> l <= 2 * h -> block n h r -> block n l (S (S r)).
Proof.
  intros ? ? ? (U & V & HU & HV & HS).
  exists (fun i t => if t <? r then U (fold_row l i) t
                     else (2 * if t =? r then excess n (2 * i) l else excess n l (2 * i))%R),
         (fun t j => if t <? r then V t (fold_column l j)
                     else if t =? r then excess n l (2 * j + 1) else excess n (2 * j + 1) l).
  repeat split.
  - intros i t ?. destruct (t <? r); [apply HU; unfold fold_row; lia|].
    apply Rmult_le_pos; [lra|]. destruct (t =? r); apply sine_nonneg; lia.
  - intros t j ?. destruct (t <? r); [apply HV; unfold fold_column; lia|].
    destruct (t =? r); apply sine_nonneg; lia.
  - intros i j ? ?. rewrite (folding_identity n l), <- HS by (unfold fold_row, fold_column; lia).
    cbn [sum]. rewrite Nat.ltb_irrefl, Nat.eqb_refl.
    destruct (Nat.ltb_spec (S r) r), (Nat.eqb_spec (S r) r); try lia.
    do 2 f_equal. apply sum_ext. intros t ?. destruct (Nat.ltb_spec t r); [auto|lia].
Qed.

Lemma fold_repeatedly n base m : 0 < n -> forall l, l <= n -> l <= base * 2 ^ m -> block n l (base + 2 * m).
Proof.
  intros ?. induction m as [|m IH]; intros l ? Hl; simpl in Hl; [apply base_block; lia|].
  replace (base + 2 * S m) with (S (S (base + 2 * m))) by lia.
  apply (unfold_block n l (Nat.min l (base * 2 ^ m))); [lia..|]. apply IH; lia.
Qed.

Theorem upper_bound_holds : upper_bound.
Proof.
  intros n Hn. assert (block n n (paper_size n)) as (U & V & HU & HV & HS).
  { unfold paper_size. destruct (Nat.log2_up_spec n) as [_ Hk]; [lia|].
    destruct (Nat.log2_up n) as [|[|m]]; [simpl in Hk; lia..|]. cbv zeta.
    replace (S (S m) - 1) with (S m) by lia. replace (S (S m) - 2) with m by lia. cbn [Nat.pow] in *.
    destruct (Nat.leb_spec n (2 * 2 ^ m + 2 ^ m));
      [replace (2 * S (S m) - 1) with (3 + 2 * m) by lia|replace (2 * S (S m)) with (4 + 2 * m) by lia];
      apply fold_repeatedly; lia. }
  exists U, V. repeat split; intros; [apply HU|apply HV|apply HS]; lia.
Qed.

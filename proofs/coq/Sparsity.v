(* Some factorization of the same size has row and column supports whose sizes add up to less than r. *)
From Coq Require Import Arith Reals List Lra Lia.
From Ngon Require Import Statements Finite Slack Supports Elimination Caratheodory.

Lemma successor n i : i < n -> exists k, k < n /\ (k = S i \/ k = 0 /\ S i = n).
Proof. intros. destruct (Nat.eq_dec (S i) n); [exists 0|exists (S i)]; lia. Qed.

Lemma predecessor n i : i < n -> exists k, k < n /\ (i = S k \/ i = 0 /\ S k = n).
Proof. intros. destruct i; [exists (n - 1)|exists i]; lia. Qed.

Definition outside (r : nat) (P : nat -> bool) : list nat := filter (fun t => negb (P t)) (seq 0 r).

Lemma outside_length r P : size r P + length (outside r P) = r.
Proof.
  unfold outside. induction r; [auto|]. rewrite seq_S, filter_app, app_length. simpl.
  destruct (P r); simpl; lia.
Qed.

Section Sylvester.
  Context (n r : nat) (U V : matrix) (Hn : 3 <= n) (F : factorization n r U V).

  Lemma apply_factors i y : i < n -> dot r (U i) (fun t => dot n (V t) y) = dot n (slack n i) y.
  Proof. intros. rewrite dot_assoc. apply sum_ext. intros. f_equal. now apply F. Qed.

  (* The bound rank V >= |I| + 2, in the form that we need: any |I| + 1 equations have a solution y
     with V y <> 0. It combines the dual family of the rows in I with the two zero columns of row i. *)
  Lemma large_column_space i (equations : list vector) :
    i < n -> independent r n V (support (U i)) -> length equations <= size r (support (U i)) + 1 ->
    exists y, (forall e, In e equations -> dot n e y = 0%R) /\ ~ forall t, t < r -> dot n (V t) y = 0%R.
  Proof.
    intros Hi [W Dual] Few.
    destruct (predecessor n i Hi) as (before & ? & ?), (successor n i Hi) as (after & ? & ?).
    set (Y := fun s => if s <? r then W s else if s =? r then delta i else delta before).
    set (P := fun s => if s <? r then support (U i) s else true).
    assert (Low : forall s, s < r -> Y s = W s /\ P s = support (U i) s).
    { intros s ?. unfold Y, P. destruct (Nat.ltb_spec s r); [auto|lia]. }
    assert (Y r = delta i /\ Y (S r) = delta before /\ P r = true /\ P (S r) = true) as (Y1 & Y2 & P1 & P2).
    { unfold Y, P. rewrite Nat.ltb_irrefl, Nat.eqb_refl.
      destruct (Nat.ltb_spec (S r) r), (Nat.eqb_spec (S r) r); auto; lia. }
    destruct (underdetermined (S (S r)) (map (fun e s => dot n e (Y s)) equations) P)
      as (x & [(u & Hu & Nonzero) Off] & Solves).
    { rewrite map_length. cbn [size]. rewrite P1, P2, (size_ext r P (support (U i))) by apply Low.
      unfold vector in *. lia. }
    set (y := fun j => dot (S (S r)) (column Y j) x).
    assert (Expand : forall e, dot n e y =
      (dot r (fun s => dot n e (Y s)) x + e i * x r + e before * x (S r))%R).
    { intros e. unfold y.
      rewrite dot_assoc, <- (dot_delta n e i), <- (dot_delta n e before), <- Y1, <- Y2; auto. }
    exists y. split.
    { intros e He. unfold y. rewrite dot_assoc. exact (Solves _ (in_map _ _ _ He)). }
    intros Zero.
    assert (Old : forall t, t < r -> x t = 0%R).
    { intros t Ht. destruct (support (U i) t) eqn:It; [|apply Off; [lia|now rewrite (proj2 (Low t Ht))]].
      assert (V t i = 0 /\ V t before = 0)%R as [E1 E2].
      { apply is_positive_true in It.
        split; (apply (Rmult_eq_reg_l (U i t)); [|lra]); rewrite (zero_term F); unfold neighbours;
          lra || lia. }
      rewrite <- (Zero t Ht), Expand, E1, E2, !Rmult_0_l, !Rplus_0_r, dot_comm, <- (dot_delta r x t Ht).
      apply sum_ext. intros s Hs. destruct (Low s Hs) as [-> Ps]. destruct (support (U i) s) eqn:Is.
      - rewrite Dual by auto. unfold delta. now rewrite Nat.eqb_sym.
      - rewrite Off; [ring|lia|auto]. }
    assert (Rows : forall k, k < n -> (slack n k i * x r + slack n k before * x (S r) = 0)%R).
    { intros k Hk. pose proof (Expand (slack n k)) as E.
      rewrite <- apply_factors, !(dot_zero r) in E by auto. lra. }
    assert (x r = 0%R).
    { specialize (Rows before ltac:(auto)).
      rewrite (slack_zero n before before) in Rows by (unfold neighbours; lia).
      assert (0 < slack n before i)%R by (apply slack_positive; unfold neighbours; lia). nra. }
    assert (x (S r) = 0%R).
    { specialize (Rows after ltac:(auto)). rewrite (slack_zero n after i) in Rows by (unfold neighbours; lia).
      assert (0 < slack n after before)%R by (apply slack_positive; unfold neighbours; lia). nra. }
    apply Nonzero. assert (u < r \/ u = r \/ u = S r) as [|[->| ->]] by lia; auto.
  Qed.

  (* Otherwise some V y <> 0 lies in J with y summing to 0. Then U V y vanishes on the two zero rows of
     column j, hence on all rows, against the independence of the columns of U in J. *)
  Lemma small_supports V' i j : factorization n r U V' -> i < n -> j < n ->
    independent r n V (support (U i)) -> independent r n (column U) (support (column V' j)) ->
    size r (support (U i)) + size r (support (column V' j)) < r.
  Proof.
    intros F' Hi Hj HI HJ. set (J := support (column V' j)) in *. apply Nat.nle_gt. intros Large.
    destruct (large_column_space i ((fun _ => 1%R) :: map V (outside r J)) Hi HI) as (y & Solves & Nonzero).
    { simpl. rewrite map_length. pose proof (outside_length r J). lia. }
    assert (Off : forall t, t < r -> J t = false -> dot n (V t) y = 0%R).
    { intros t ? E. apply Solves. right. apply in_map, filter_In. rewrite E, in_seq. split; [lia|auto]. }
    assert (Edge : forall k, neighbours n (2 * k) (2 * j + 1) -> dot n (slack n k) y = 0%R).
    { intros k N. rewrite <- apply_factors by (destruct N; lia). apply dot_zero. intros t Ht.
      destruct (J t) eqn:E; [left|auto]. apply is_positive_true in E. unfold column in E.
      pose proof (zero_term F' k j t N Ht). nra. }
    assert (First : dot n (slack n j) y = 0%R) by (apply Edge; unfold neighbours; lia).
    assert (Second : dot n (slack n (S j)) y = 0%R).
    { destruct (Nat.eq_dec (S j) n) as [E|]; [|apply Edge; unfold neighbours; lia].
      rewrite E, <- (Edge 0) by (unfold neighbours; lia). apply sum_ext. intros.
      rewrite slack_last_row; auto; lia. }
    apply Nonzero, (independent_relation r n (column U) J (fun t => dot n (V t) y) HJ); [|exact Off].
    intros k Hk. rewrite dot_comm. change (column (column U) k) with (U k). rewrite apply_factors by auto.
    destruct (rows_span n j k Hn) as (p & q & w & Span).
    transitivity (dot n y (fun l => p * slack n j l - - q * slack n (S j) l - - w * 1)%R).
    - apply sum_ext. intros. rewrite Span. ring.
    - rewrite !dot_subtract, dot_scale, !(dot_comm n y), First, Second, Solves by now left. ring.
  Qed.
End Sylvester.

Lemma independent_rows n r U V : factorization n r U V ->
  exists U', factorization n r U' V /\ forall i, i < n -> independent r n V (support (U' i)).
Proof.
  intros (HU & HV & HS).
  destruct (choose_rows n _ (fun i Hi => caratheodory r n V (U i) (fun t => HU i t Hi))) as [U' H].
  exists U'. repeat split; auto; intros; try now apply H. rewrite <- HS by auto. now apply H.
Qed.

Lemma independent_columns n r U V : factorization n r U V ->
  exists V', factorization n r U V' /\ forall j, j < n -> independent r n (column U) (support (column V' j)).
Proof.
  intros (HU & HV & HS).
  destruct (choose_rows n _ (fun j Hj => caratheodory r n (column U) (column V j) (fun t Ht => HV t j Ht Hj)))
    as [T H].
  exists (column T). repeat split; auto; intros; try now apply H. rewrite <- HS by auto.
  change (dot r (U i) (T j) = dot r (U i) (column V j)). rewrite !(dot_comm r (U i)). now apply H.
Qed.

Lemma transposed n r U V : factorization n r U V ->
  factorization n r (fun i t => V t (n - 1 - i)) (fun t j => U (n - 1 - j) t).
Proof.
  intros (HU & HV & HS). repeat split; intros; [apply HV; lia|apply HU; lia|].
  rewrite <- slack_transpose, <- HS by lia. apply sum_ext. intros. ring.
Qed.

Lemma capped_supports n r a b U V :
  (forall i, i < n -> size r (support (U i)) <= a) ->
  (forall j, j < n -> size r (support (column V j)) <= b) ->
  Capped n r a b (supports U V).
Proof.
  intros Rows Columns p Hp. unfold cap. destruct (row_or_column p) as [i [->| ->]].
  - rewrite even_row, <- (Rows i) by lia. apply size_le. intros t _. now rewrite supports_row.
  - rewrite even_column, <- (Columns i) by lia. apply size_le. intros t _. now rewrite supports_column.
Qed.

Theorem sparsity_holds : sparsity.
Proof.
  intros n r Hn (U0 & V0 & F0).
  destruct (independent_rows n r U0 V0 F0) as (U & F1 & HI).
  destruct (independent_columns n r U V0 F1) as (V & F & HJ).
  destruct (largest n (fun i => size r (support (U i)))) as (i & Hi & Rows); [lia|].
  destruct (largest n (fun j => size r (support (column V j)))) as (j & Hj & Columns); [lia|].
  pose proof (small_supports n r U V0 Hn F1 V i j F Hi Hj (HI i Hi) (HJ j Hj)) as Small.
  set (a := size r (support (U i))) in *. set (b := size r (support (column V j))) in *.
  destruct (le_lt_dec a b).
  - exists a, (r - 1 - a), U, V. do 2 (split; [lia|]). split; [exact F|].
    apply capped_supports; [auto|]. intros k Hk. rewrite (Columns k Hk). lia.
  - exists b, (r - 1 - b). do 2 eexists. do 2 (split; [lia|]). split; [exact (transposed n r U V F)|].
    apply capped_supports; intros k Hk; [apply (Columns (n - 1 - k)); lia|].
    transitivity a; [apply (Rows (n - 1 - k))|]; lia.
Qed.
